using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;
using static CropLang.Compiler.Syntax.Generated.CropLexer;
using Lsp = OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Features;

/// <summary>What the editor shows under the mouse.</summary>
internal static class Hovers
{
    // Beyond this, a hover goes without what only the compiled model can tell.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task<Lsp.Hover?> AtAsync(Cursor cursor, CancellationToken cancellation)
    {
        var tokens = cursor.Document.Tokens.Tokens;
        bool IsHovered(Token each) => (each.IsWord || each.Type == NUMBER) && each.Location.Touches(cursor.Offset);
        var (i, token) = tokens.Index().LastOrDefault(each => IsHovered(each.Item));
        if (token is null)
            return null;

        var model = (await cursor.Model.CompilationWithinAsync(Patience, cancellation))?.Model;
        var calendar = model?.Bound.Calendar;
        if (cursor.Name is { } name && name.Location.Start == token.Location.Start)
        {
            var facts = model is null ? null : NameFacts.Of(name, cursor.Model, model);
            return Show(token.Location, [.. Descriptions.Of(name.Symbol, cursor.Model), facts]);
        }

        var number = token.Type == UNIT && i > 0 ? i - 1 : i;
        if (tokens[number].Type == NUMBER && tokens[number + 1] is { Type: UNIT } unit && calendar is not null)
        {
            var duration = Duration.Of(Value.Parse(tokens[number].Text).Number, unit.Text.TrimEnd('s'));
            return Show(tokens[number].Location.Through(unit.Location), NameFacts.Length(duration, calendar));
        }

        if (!token.IsKeyword || !Glossary.Keywords.TryGetValue(token.Text, out var meaning))
            return null;

        var statement = cursor.Document.Tokens.StatementAt(token.Location.Start);
        var cost = model is null || statement is null ? null : CostOf(statement, model, cancellation);
        var example = statement?.Head[0] == token && cost is null ? Keywords.Example(token.Type) : null;
        var code = example is null ? null : Markdown.Code(example.Replace(", or: ", "\n", StringComparison.Ordinal));
        return Show(token.Location, $"**{token.Text}**: {meaning}", cost, code);
    }

    private static string? CostOf(Statement statement, CropModel model, CancellationToken cancellation)
    {
        var here = statement.Location;
        bool IsHere(Location at) =>
            here.Start <= at.Start && at.Start < here.End && Paths.AreSame(at.Source.Path, here.Source.Path);
        if (IsHere(model.Bound.Calendar.Location))
            return NameFacts.Of(model.Bound.Calendar);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        var found = model.Bound.RulesAndPreferences.FirstOrDefault(rule => IsHere(rule.Location));
        return found is null ? null : RuleCosts.Of(found, model, patience.Token);
    }

    private static Lsp.Hover? Show(Location at, params IEnumerable<string?> parts) =>
        Markdown.Paragraphs(parts) is { Value.Length: > 0 } content
            ? new Lsp.Hover { Range = at.ToRange(), Contents = new(content) }
            : null;
}
