using CropLang.Compiler.Binding;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Completion;

/// <summary>The names that fit where a value is due.</summary>
internal sealed class ValueChoices(Situation at, NameIndex names)
{
    // Beyond this, a list of numbered plots is no help to choose from.
    private const int MostPlotsOfSeries = 200;

    private IEnumerable<Choice> Crops => [.. Declared(NameKind.Crop), .. Choice.BuiltIns("fallow")];

    private IEnumerable<Choice> Sets => [.. Declared(NameKind.Group), .. Crops, .. Choice.BuiltIns("crops")];

    private IEnumerable<Choice> Constants => Declared(NameKind.Param, NameKind.Let, NameKind.Table);

    private IEnumerable<Choice> Periods => [.. Declared(NameKind.Season), .. Months, .. Constants];

    private static IEnumerable<Choice> Months =>
        Calendar.Months.Select(month => Choice.Of(new Symbol(NameKind.Month, month)));

    // The line up to the list or range that the cursor is in, since an item is of the same kind as the whole.
    private Token[] Before { get; } = WithoutItems(at);

    public IEnumerable<Choice> All() =>
        at.Line[^1].Type == DOT ? Members() : Compared() ?? OfEntry() ?? OfStatement() ?? InScope(ScopeHere());

    /// <summary>The values that crops and plots give to the attribute that is being set or compared.</summary>
    public IEnumerable<Choice> Texts() => TextsOf(Subject() ?? (at.Entry is [var first, ..] ? first.Name : null));

    private static Token[] WithoutItems(Situation at)
    {
        bool IsIndexable(int i) => at.Line[i] is { Closes: true } or { Type: NAME or QUOTED_NAME };
        bool IsList(int i) => at.Line[i].Type == BRACKET_OPEN && (i == 1 || (i > 1 && !IsIndexable(i - 1)));
        var end = at.Line is [.., { Type: BRACKET_OPEN or COMMA or RANGE }]
            ? at.OpenBrackets().TakeWhile(IsList).LastOrDefault(at.Line.Count)
            : at.Line.Count;
        return [.. at.Line.Take(end == at.Line.Count && at.Line is [_, _, .., { Type: RANGE }] ? end - 2 : end)];
    }

    private static Choice Function(KeyValuePair<string, string> function) =>
        new(function.Key, CompletionItemKind.Function, null, function.Value) { Snippet = $"{function.Key}($1)" };

    // From the value of a count, or of a grid such as "2 by 3".
    private static int PlotsOffered(string size)
    {
        var count = size.Split("by").Aggregate(1.0, (product, factor) => product * Value.Parse(factor).Number);
        return (int)Math.Clamp(count, 1, MostPlotsOfSeries);
    }

    private static string Quoted(string text)
    {
        var escaped = text
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }

    private string? Subject() => Before switch
    {
        [_, .., var subject, { Type: IS }, { Type: NOT }] => subject.Name,
        [_, .., var subject, { Type: NOT }, { Type: IN }] => subject.Name,
        [_, .., var subject, { Type: IS or IN }] => subject.Name,
        _ => null,
    };

    private IEnumerable<Choice>? Compared() => Subject() switch
    {
        "crop" or "previous" or "precrop" =>
        [
            .. Before.Any(token => token.Type == IN) ? Sets : Crops,
            .. at.Has(EACH)
                ? []
                : Choice.BuiltIns("crop", "previous", "precrop").Where(choice => choice.Label != Subject()),
        ],
        "season" => Declared(NameKind.Season),
        "month" => Months,
        "period" => Periods,
        "plot" => Plots(),
        "tree" => Declared(NameKind.Tree),
        { } attribute when TextsOf(attribute).Any() => [.. TextsOf(attribute), .. InScope(ScopeHere())],
        _ => null,
    };

    private IEnumerable<Choice>? OfEntry() => (at.Entry is null ? [] : Before) switch
    {
        [{ Text: "sow" }] or [{ Type: ZONE }, _, { Type: IN }] => Periods,
        [{ Text: "starts" }] => Months,
        [{ Text: "history" }] => Crops,
        [{ Text: "neighbours" }] => Plots(),
        [{ Text: "count" }] when at.Keyword == PLOTS => [.. Choice.Keywords("any"), .. Constants],
        [var attribute] when TextsOf(attribute.Name).Any() => TextsOf(attribute.Name),
        _ => null,
    };

    private IEnumerable<Choice>? OfStatement() => (at.Keyword, Before) switch
    {
        (_, [.., { Type: OF }]) => at.Aggregate() == "trees" ? Declared(NameKind.Tree) : Sets,
        (_, [{ Type: PREFER }]) =>
            KeywordsOrValue("forbid", "wait", "include", "separate", "demand", "require", "each"),
        (_, [{ Type: EXPECT }]) => KeywordsOrValue("optimal", "feasible", "infeasible", "each"),
        (_, [{ Type: PREFER }, .., { Type: WEIGHT }]) => Constants,
        (ADJACENT, _) => Plots(),
        (WAIT or SEPARATE, [.., { Type: SAME }]) => [.. Choice.BuiltIns("crop"), .. Attributes(NameKind.Crop)],
        (WAIT or SEPARATE, [.., { Type: BETWEEN or SEPARATE }]) =>
            [.. at.Line.Count == Before.Length ? Choice.Keywords("same") : [], .. Sets],
        (WAIT or SEPARATE, [.., { Type: FROM or TO }]) or (GROUP, [_, _, { Type: EQUAL }]) => Sets,
        (FORBID or INCLUDE or DEMAND, [.., { Type: FORBID or INCLUDE or DEMAND }]) => Sets,
        (DEMAND, [.., { Type: IN }]) when !at.Has(COLON) => Periods,
        (REQUIRE, [.., { Type: EACH or COMMA }]) when at.Has(EACH) && !at.Has(COLON) && !at.OpenBrackets().Any() =>
            [.. Choice.BuiltIns("period", "year", "plot", "crop"), .. Attributes(NameKind.Crop)],
        (REQUIRE, [.., { Type: REQUIRE }]) => KeywordsOrValue("each"),
        _ => null,
    };

    private IEnumerable<Choice> KeywordsOrValue(params string[] words) =>
        [.. Choice.Keywords(words), .. InScope(ScopeHere())];

    private Scope ScopeHere() => at.Aggregate() is { } aggregate ? Scope.Constant.Inside(aggregate) : ScopeOfLine();

    private Scope ScopeOfLine() => (at.Keyword, at.Entry) switch
    {
        (CROP or FALLOW, [var first, ..]) => Scope.OfSetting(NameKind.Crop, first.Name),
        (PLOT or PLOTS, [var first, ..]) => Scope.OfSetting(NameKind.Series, first.Name),
        (STATE, [{ Type: WHEN or OTHERWISE }, ..]) or (FORBID, _) => Scope.Planting,
        (STATE, not null) => Scope.Plot,
        (TREE, [var first, ..]) => Scope.OfSetting(NameKind.Tree, first.Name),
        (GROUP, _) => Scope.Crop,
        (WAIT, _) => Scope.Wait,
        (DEMAND, _) => Scope.Demand with { AllowsAggregates = false },
        (REQUIRE or MINIMIZE or MAXIMIZE, _) => Scope.OfSlices([.. SliceNames()]),
        _ => Scope.Constant,
    };

    // The names between "each" and the colon.
    private IEnumerable<string> SliceNames() => at.Head
        .Zip(at.Head.Skip(1))
        .TakeWhile(pair => at.Has(EACH) && pair.First.Type != COLON)
        .Where(pair => pair.First.Type is EACH or COMMA && pair.Second.Type != EACH)
        .Select(pair => pair.Second.Name);

    private IEnumerable<Choice> InScope(Scope scope)
    {
        IEnumerable<Choice> Others(NameKind owner) =>
            Attributes(owner).Where(choice => choice.Label != scope.Defining?.Name);
        return
        [
            .. scope.AllowsAggregates ? Aggregates() : [],
            .. scope.Has(PlaceParts.Tree) ? Attributes(NameKind.Tree) : [],
            .. scope.Has(PlaceParts.Plot) ? Others(NameKind.Plot) : [],
            .. scope.Has(PlaceParts.Crop) ? Others(NameKind.Crop) : [],
            .. scope.SliceNames.Select(name => Choice.Of(new Symbol(NameKind.Attribute, name))),
            .. scope.Has(PlaceParts.States) ? Declared(NameKind.State, NameKind.Zone) : [],
            .. Choice.BuiltIns(PlaceName.Parts.Where(name => scope.Has(name.Value)).Select(name => name.Key)),
            .. Constants,
            .. Choice.BuiltIns("farm_area"),
            .. Glossary.Functions.Select(Function),
            .. Choice.Keywords("if", "not"),
            .. Sets,
            .. Declared(NameKind.Season),
        ];
    }

    private IEnumerable<Choice> Aggregates() => Glossary.Aggregates
        .Where(aggregate => aggregate.Key != "trees" || Declared(NameKind.Tree).Any())
        .Select(Function)
        .Concat(Choice.BuiltIns(at.Head[0].Type == EXPECT ? ["objective", "land"] : ["land"]));

    private IEnumerable<Choice> Members() => (at.Line is [.., var owner, _] ? Owner(owner.Name) : null) switch
    {
        { Kind: NameKind.Plot or NameKind.Series } or { Name: "plot" } => Attributes(NameKind.Plot),
        { Kind: NameKind.Tree } or { Name: "tree" } => Attributes(NameKind.Tree),
        { Kind: NameKind.Crop or NameKind.BuiltIn } => Attributes(NameKind.Crop),
        _ when at.Line is [.., { Type: NUMBER }, _] => [],
        _ => [.. Attributes(NameKind.Crop), .. Attributes(NameKind.Plot)],
    };

    private Symbol? Owner(string word) =>
        names.Find(word) ?? (Glossary.Values.ContainsKey(word) ? new Symbol(NameKind.BuiltIn, word) : null);

    private IEnumerable<Choice> Declared(params NameKind[] kinds) =>
        names.Symbols.Where(symbol => kinds.Contains(symbol.Kind)).Select(symbol => Choice.Of(symbol));

    private IEnumerable<Choice> Attributes(NameKind owner) =>
        from name in names.AttributesOf(owner)
        where name is not ("history" or "neighbours")
        select Choice.Of(new Symbol(NameKind.Attribute, name), $"{new Symbol(owner, name).Noun} attribute");

    // The plots of a series are offered where the text says how many there are, and they are few enough to choose from.
    private IEnumerable<Choice> Plots() => Declared(NameKind.Plot).Concat(
        from size in names.Values
        where size is { Owner.Kind: NameKind.Series, Attribute: "count" or "grid" }
        from number in Enumerable.Range(1, PlotsOffered(size.Value))
        select Choice.Of(new Symbol(NameKind.Plot, $"{size.Owner.Name}{number}")));

    private IEnumerable<Choice> TextsOf(string? attribute) => names.Values
        .Where(value => value.Attribute == attribute && value.Text is { Length: > 0 })
        .Select(value => Quoted(value.Text!))
        .Distinct()
        .Where(text => text != at.Replaced.Written)
        .Select(text => new Choice(text, CompletionItemKind.Value, attribute) { Text = text });
}
