using CropLang.Compiler.Names;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Features;

/// <summary>
/// Semantic tokens. They tell what a grammar cannot: which names are crops, and where a keyword is only a name.
/// </summary>
internal static class Colouring
{
    private static readonly string[] Types =
    [
        "keyword", "comment", "string", "number", "parameter", "variable",
        "enum", "class", "enumMember", "struct", "property", "function",
    ];

    [Flags]
    private enum Modifiers
    {
        None = 0,
        Declaration = 1,
        ReadOnly = 2,
        DefaultLibrary = 4,
    }

    public static SemanticTokensLegend Legend { get; } = new()
    {
        TokenTypes = new(Types.Select(type => new SemanticTokenType(type))),
        TokenModifiers = new(
            SemanticTokenModifier.Declaration, SemanticTokenModifier.Readonly, SemanticTokenModifier.DefaultLibrary),
    };

    public static SemanticTokens Of(Document document, NameIndex index)
    {
        var names = index.In(document.Path).ToLookup(name => name.Location.Start);
        var data = new List<int>();
        var (lastLine, lastColumn) = (1, 1);
        var tokens = document.Tokens.Tokens.Concat(document.Tokens.Comments);
        foreach (var token in tokens.OrderBy(token => token.Location.Start))
        {
            var name = token.IsWord ? names[token.Location.Start].FirstOrDefault() : null;
            var (type, modifiers) = name is null ? (TypeOf(token), Modifiers.None) : StyleOf(name.Symbol.Kind);
            if (type is null)
                continue;
            var (line, column) = (token.Location.Line, token.Location.Column);
            modifiers |= name is { IsDeclaration: true } ? Modifiers.Declaration : Modifiers.None;
            var (down, right) = (line - lastLine, column - (line == lastLine ? lastColumn : 1));
            data.AddRange([down, right, token.Location.Length, Array.IndexOf(Types, type), (int)modifiers]);
            (lastLine, lastColumn) = (line, column);
        }

        return new SemanticTokens { Data = [.. data] };
    }

    private static string? TypeOf(Token token) => token switch
    {
        { IsKeyword: true } => "keyword",
        { IsText: true } => "string",
        { Type: NUMBER or PERCENT } => "number",
        { Type: COMMENT } => "comment",
        _ => null,
    };

    private static (string?, Modifiers) StyleOf(NameKind kind) => kind switch
    {
        NameKind.Param => ("parameter", Modifiers.None),
        NameKind.Let or NameKind.Table => ("variable", Modifiers.ReadOnly),
        NameKind.State or NameKind.Zone => ("variable", Modifiers.None),
        NameKind.Group => ("enum", Modifiers.None),
        NameKind.Crop or NameKind.Tree => ("class", Modifiers.None),
        NameKind.Plot or NameKind.Series => ("struct", Modifiers.None),
        NameKind.Season => ("enumMember", Modifiers.None),
        NameKind.Month => ("enumMember", Modifiers.DefaultLibrary),
        NameKind.Attribute or NameKind.Text => ("property", Modifiers.None),
        NameKind.Setting => ("property", Modifiers.DefaultLibrary),
        NameKind.BuiltIn => ("variable", Modifiers.ReadOnly | Modifiers.DefaultLibrary),
        NameKind.Function => ("function", Modifiers.DefaultLibrary),
        _ => (null, Modifiers.None),
    };
}
