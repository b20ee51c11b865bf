using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.LanguageServer.Workspaces;
using static CropLang.LanguageServer.Help.Markdown;

namespace CropLang.LanguageServer.Help;

/// <summary>
/// What the compiler has worked out about a name: values, lengths in periods, sowing periods and neighbours.
/// </summary>
internal static class NameFacts
{
    private const int MostItems = 12;

    public static string? Of(Occurrence name, Analysis analysis, CropModel model)
    {
        var bound = model.Bound;
        string Periods(Func<int, bool> isChosen) => Runs(Enumerable.Range(1, bound.Calendar.Periods).Where(isChosen));
        bool IsInMonth(int period) => bound.Calendar.MonthOf(period, name.Location) == Calendar.MonthNumber(name.Word);
        return name.Symbol.Kind switch
        {
            NameKind.Crop when bound.FindCrop(name.Word) is { } crop =>
                $"Stands for {Count(crop.Duration, "period")}{InDays(crop.Duration, bound.Calendar)}. "
                    + $"May be sown in {Periods(crop.CanBeSownIn)}.",
            NameKind.Tree when bound.Trees.FirstOrDefault(tree => tree.Name == name.Word) is { } tree =>
                $"May stand on {Count(tree.Spread.Sites.Count, "plot")}.",
            NameKind.Season => $"Covers {Periods(period => bound.Calendar.SeasonOf(period) == name.Word)}.",
            NameKind.Month when bound.Calendar.DaysInPeriod is not null => $"Covers {Periods(IsInMonth)}.",
            NameKind.Plot or NameKind.Series => Plots(name, bound),
            NameKind.State when bound.States.FirstOrDefault(state => state.Name == name.Word) is { } state =>
                "Read as a planting finds it, before the update. " + RuleCosts.Of(state, model, CancellationToken.None),
            NameKind.Param or NameKind.Let or NameKind.Group or NameKind.Table =>
                ValueOf(name.Word, analysis, bound.Calendar),
            NameKind.BuiltIn when name.Word is "farm_area" or "crops" => ValueOf(name.Word, analysis, bound.Calendar),
            _ => null,
        };
    }

    public static string Of(Calendar calendar) =>
        $"{Count(calendar.Periods, "period")}{InDays(calendar.Periods, calendar)}"
            + (calendar.DaysInPeriod is null ? "." : $"; a year has {Numbers.Plain(calendar.DaysInYear)} days.");

    public static string? Length(Duration duration, Calendar calendar)
    {
        if (calendar.DaysInPeriod is null && duration.InDays(calendar.DaysInYear) != 0)
            return null;
        var periods = calendar.PeriodsIn(duration, calendar.Location);
        return $"As a duration, {Count((long)periods, "period")}{InDays(periods, calendar)}.";
    }

    private static string InDays(double periods, Calendar calendar) =>
        calendar.DaysInPeriod is { } days ? $" ({Numbers.Plain(periods * days)} days)" : "";

    private static string Listed(IEnumerable<string> items) => string.Join(", ", Some([.. items], MostItems));

    private static string Runs(IEnumerable<int> periods)
    {
        var runs = periods
            .Index()
            .GroupBy(each => each.Item - each.Index, each => each.Item)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}..{run.Last()}")
            .ToList();
        return runs switch
        {
            [] => "no period",
            [var only] when !only.Contains('.') => $"period {only}",
            _ => $"periods {Listed(runs)}",
        };
    }

    private static string Plots(Occurrence name, BoundModel model)
    {
        var named = model.Plots.Where(plot => plot.Name == name.Word).ToList();
        var plots = named.Count > 0 ? named : [.. model.Plots.Where(plot => name.Symbol.AnswersTo(plot.Name))];
        var area = Numbers.Plain(plots.Sum(plot => model.Facts[plot.Index].Area));
        if (plots is not [var plot])
            return $"{Count(plots.Count, "plot")} with an area of {area} in all.";
        if (plot.IsUnlimited)
            return $"As many plots as are needed, each with an area of {area}.";
        List<string> neighbours = [.. model.Facts[plot.Index].Neighbours.Select(other => Escape(other.Name))];
        return $"Area {area}. " + (neighbours.Count == 0 ? "No neighbours." : $"Beside {Listed(neighbours)}.");
    }

    // A bound model keeps no names. Bound once more with the name as the condition of a last rule, it keeps the folded
    // value there.
    private static string? ValueOf(string name, Analysis analysis, Calendar calendar)
    {
        var text = $"{analysis.Files.TokensOf(analysis.Path)?.Source.Text}\nforbid fallow when `{name}`\n";
        var files = analysis.Files.With(analysis.Path, text);
        var bound = CropModel.Bind(analysis.Path, files.Options, new DiagnosticBag());
        return bound?.Rules.OfType<ForbidRule>().LastOrDefault()?.Condition switch
        {
            Constant { Value.Content: Duration duration } => Length(duration, calendar),
            Constant constant => $"Value: {Escape(Show(constant.Value, depth: 2))}",
            _ => null,
        };
    }

    private static string Show(Value value, int depth) => value switch
    {
        { Kind: ValueKind.Number } => value.Number.ToString("G10", System.Globalization.CultureInfo.InvariantCulture),
        { Kind: ValueKind.Text } => $"\"{value.Name}\"",
        { Kind: ValueKind.Range } => $"{Show(value.Items[0], depth)}..{Show(value.Items[1], depth)}",
        { Kind: ValueKind.List } when depth > 0 => $"[{Listed(value.Items.Select(item => Show(item, depth - 1)))}]",
        { Content: Map map } => $"a map with the keys {Listed(map.Entries.Keys)}",
        _ => value.Name ?? "...",
    };
}
