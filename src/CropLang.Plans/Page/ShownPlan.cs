using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Page;

/// <summary>One plot on the page. <paramref name="Standing"/> has the planting of each period, or null.</summary>
internal sealed record ShownPlot(string Name, Plot Plot, string? Tree, Planting?[] Standing)
{
    /// <summary>The periods whose planting, fallow or tree is kept from a saved plan.</summary>
    public SortedSet<int> KeptPeriods { get; private init; } = [];

    /// <summary>Equal for plots that are planted alike.</summary>
    public string Rotation { get; } = Tree ?? "\n" + string.Join("\n", Sowings(Standing));

    /// <summary>A planting or tree that reaches a kept period is kept whole.</summary>
    public ShownPlot Under(IEnumerable<KeepRule> rules)
    {
        var held = rules.Where(rule => rule.For(Plot, Name) is not null).SelectMany(rule => rule.Periods).ToHashSet();
        if (held.Count == 0)
            return this;

        var plantings = held.Select(period => Standing[period - 1]).ToHashSet();
        bool IsKept(int period) => Standing[period - 1] is { } planting
            ? plantings.Contains(planting)
            : Tree is not null || held.Contains(period);
        return this with { KeptPeriods = [.. Enumerable.Range(1, Standing.Length).Where(IsKept)] };
    }

    private static IEnumerable<string> Sowings(Planting?[] standing) =>
        standing.OfType<Planting>().Distinct().Select(planting => $"{planting.Start} {planting.Crop}");
}

/// <summary>What the sections of the page share: every plot of a valid plan, and the colours of its crops.</summary>
internal sealed class ShownPlan
{
    // Paul Tol's "light" scheme, which stays distinct for colour-blind readers and takes black text.
    private static readonly string[] Palette =
        ["#eedd88", "#77aadd", "#44bb99", "#ee8866", "#99ddff", "#ffaabb", "#bbcc33", "#cccccc"];

    public ShownPlan(BoundModel model, Plan plan)
    {
        (Model, Plan) = (model, plan);
        var entries = plan.Plots.ToDictionary(entry => entry.Name);
        var keeps = model.Rules.OfType<KeepRule>().ToList();
        IEnumerable<PlotPlan> EntriesOf(Plot plot) => plot.IsUnlimited
            ? plan.Plots.Where(entry => plot.Numbers(entry.Name))
            : [entries.GetValueOrDefault(plot.Name) ?? new PlotPlan(plot.Name, [])];
        ShownPlot Show(Plot plot, PlotPlan entry) =>
            new ShownPlot(entry.Name, plot, entry.Tree, Timetable.Standing(model, entry)).Under(keeps);
        Plots = [.. model.Plots.SelectMany(EntriesOf, Show)];
        var sown = plan.Plots.SelectMany(plot => plot.Plantings).Select(planting => planting.Crop).ToHashSet();
        Crops = [.. model.Crops.Skip(1).Select(crop => crop.Name).Where(sown.Contains)];
    }

    public BoundModel Model { get; }

    public Plan Plan { get; }

    public Calendar Calendar => Model.Calendar;

    public IReadOnlyList<ShownPlot> Plots { get; }

    /// <summary>Those that are sown, in the model's order.</summary>
    public List<string> Crops { get; }

    public string ColourOf(string crop) => Palette[(Crops.IndexOf(crop) + Palette.Length) % Palette.Length];

    public double AreaOf(ShownPlot plot) => Model.Facts[plot.Plot.Index].Area;

    /// <summary>Such as "Period 7: summer, year 2".</summary>
    public string Describe(int period) =>
        (Timetable.TimeOf(Calendar, period), Timetable.YearOf(Calendar, period)) switch
        {
            (null, _) => $"{(Calendar.DaysInPeriod == Calendar.DaysInYear ? "Year" : "Period")} {period}",
            (var time, null) => $"Period {period}: {time}",
            var (time, year) => $"Period {period}: {time}, year {year}",
        };
}
