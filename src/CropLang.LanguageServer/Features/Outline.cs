using CropLang.Compiler.Syntax;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Features;

/// <summary>The outline and the folds. They come from tokens, so they hold still while a line is half typed.</summary>
internal static class Outline
{
    private const int LongestLabel = 70;

    public static IEnumerable<DocumentSymbol> Symbols(TokenFile file) =>
        file.Statements.Where(statement => Keywords.BeginsStatement(statement.Head[0].Type)).Select(OfStatement);

    /// <summary>Brackets that span lines, with the closing line left in sight, and runs of comment lines.</summary>
    public static IEnumerable<FoldingRange> Folds(TokenFile file)
    {
        var folds = new List<FoldingRange>();
        var open = new Stack<Token>();
        foreach (var token in file.Tokens)
        {
            if (token.Opens)
                open.Push(token);
            else if (token.Closes && open.TryPop(out var opener))
                folds.Add(new FoldingRange { StartLine = opener.Location.Line - 1, EndLine = token.Location.Line - 2 });
        }

        var comments = file.Comments
            .Select(comment => comment.Location.Line - 1)
            .Where(line => file.Source.Line(line).TrimStart().StartsWith('#'))
            .Index()
            .GroupBy(line => line.Item - line.Index, line => line.Item);
        foreach (var run in comments)
            folds.Add(new() { StartLine = run.First(), EndLine = run.Last(), Kind = FoldingRangeKind.Comment });
        return folds
            .Where(fold => fold.EndLine > fold.StartLine)
            .OrderBy(fold => fold.StartLine)
            .ThenByDescending(fold => fold.EndLine)
            .DistinctBy(fold => fold.StartLine);
    }

    private static DocumentSymbol OfStatement(Statement statement)
    {
        var (keyword, kind) = (statement.Head[0], KindOf(statement.Head[0].Type));
        var name = statement.Head switch
        {
            [{ Type: CROPS or PLOTS }, { Type: FROM }, { Type: TEXT } path, ..] => path,
            [_, { IsWord: true } or { Type: TEXT }, ..] when kind != SymbolKind.Operator => statement.Head[1],
            _ => null,
        };
        var isNamed = !string.IsNullOrWhiteSpace(name?.Name);
        var entries = statement.Entries.Where(entry => entry[0].IsWord && !string.IsNullOrWhiteSpace(entry[0].Name));
        return new DocumentSymbol
        {
            Name = isNamed ? name!.Name : Label(statement.Head),
            Detail = isNamed ? keyword.Text : null,
            Kind = kind,
            Range = statement.Location.ToRange(),
            SelectionRange = (name ?? keyword).Location.ToRange(),
            Children = new(entries.Select(OfEntry)),
        };
    }

    private static DocumentSymbol OfEntry(IReadOnlyList<Token> entry) => new()
    {
        Name = entry[0].Name,
        Detail = entry.Count > 1 ? Label([.. entry.Skip(1)]) : null,
        Kind = SymbolKind.Property,
        Range = entry[0].Location.Through(entry[^1].Location).ToRange(),
        SelectionRange = entry[0].Location.ToRange(),
    };

    private static string Label(IReadOnlyList<Token> tokens) =>
        tokens[0].Location.Through(tokens[^1].Location).Text is var text && text.Length <= LongestLabel
            ? text : string.Concat(text.EnumerateRunes().Take(LongestLabel - 3)) + "...";

    private static SymbolKind KindOf(int keyword) => keyword switch
    {
        MODEL => SymbolKind.Module,
        IMPORT => SymbolKind.File,
        PARAM or LET => SymbolKind.Constant,
        TABLE => SymbolKind.Array,
        CALENDAR => SymbolKind.Event,
        CROP or CROPS or FALLOW or TREE => SymbolKind.Class,
        GROUP => SymbolKind.Enum,
        STATE => SymbolKind.Variable,
        PLOT or PLOTS => SymbolKind.Struct,
        _ => SymbolKind.Operator,
    };
}
