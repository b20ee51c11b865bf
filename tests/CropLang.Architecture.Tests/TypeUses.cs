using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CropLang.Architecture.Tests;

/// <summary>
/// Finds which types use which across folders. It asks Roslyn, since a namespace need not be a folder, and reading a
/// constant leaves no trace in an assembly.
/// </summary>
internal static class TypeUses
{
    // The SDK's source generators do not run here, so their partial methods have no body and assign no `out` variable.
    private static readonly string[] HarmlessErrors = ["CS8795", "CS0165"];

    public static IEnumerable<Dependency> In(CSharpCompilation project) =>
        [.. project.SyntaxTrees.AsParallel().SelectMany(file => In(project.GetSemanticModel(file))).Distinct()];

    private static IEnumerable<Dependency> In(SemanticModel file)
    {
        // A name that does not resolve would hide a dependency.
        Assert.Empty(file.GetDiagnostics()
            .Where(found => found.Severity == DiagnosticSeverity.Error)
            .ExceptBy(HarmlessErrors, error => error.Id));

        var folder = FolderOf(file.SyntaxTree);
        return from node in file.SyntaxTree.GetRoot().DescendantNodes(node => node is not UsingDirectiveSyntax)
               where node is ExpressionSyntax
               from used in TypesAt(node, file)
               from declaration in used.DeclaringSyntaxReferences
               let home = FolderOf(declaration.SyntaxTree)
               where home != folder
               select new Dependency(folder, home, UserAt(node), used.Name);
    }

    // The type of a value counts even where it goes unnamed, as after `var` or in `new()`.
    private static IEnumerable<INamedTypeSymbol> TypesAt(SyntaxNode node, SemanticModel file)
    {
        var symbol = file.GetSymbolInfo(node).Symbol;
        ITypeSymbol?[] types = [symbol as ITypeSymbol, symbol?.ContainingType, file.GetTypeInfo(node).Type];
        return types.SelectMany(Parts);
    }

    private static IEnumerable<INamedTypeSymbol> Parts(ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => Parts(array.ElementType),
        INamedTypeSymbol { IsAnonymousType: true } => [],
        INamedTypeSymbol { IsTupleType: true } tuple => tuple.TypeArguments.SelectMany(Parts),
        INamedTypeSymbol { IsExtension: true } block => Parts(block.ContainingType),
        INamedTypeSymbol named => named.TypeArguments.SelectMany(Parts).Prepend(named),
        _ => [],
    };

    private static string UserAt(SyntaxNode node) =>
        node.Ancestors().OfType<BaseTypeDeclarationSyntax>().LastOrDefault()?.Identifier.Text
        ?? Path.GetFileName(node.SyntaxTree.FilePath);

    private static string FolderOf(SyntaxTree file) =>
        file.FilePath.Split('/') is [var folder, _, ..] ? folder : Dependency.Root;
}
