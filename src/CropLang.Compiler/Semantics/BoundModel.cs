using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>A model with every name resolved: what lowering and the verifier each start from.</summary>
/// <param name="Title">From the <c>model</c> statement.</param>
/// <param name="Calendar">The periods.</param>
/// <param name="Crops">Fallow first.</param>
/// <param name="Plots">In the order of their declaration.</param>
/// <param name="Facts">One for each plot.</param>
/// <param name="Rules">Those that must hold, in the order of their declaration, states among them.</param>
/// <param name="Objective">Null if any valid plan will do.</param>
internal sealed record BoundModel(
    string? Title,
    Calendar Calendar,
    IReadOnlyList<Crop> Crops,
    IReadOnlyList<Plot> Plots,
    IReadOnlyList<PlotFacts> Facts,
    IReadOnlyList<Rule> Rules,
    Objective? Objective) : IFarm
{
    private readonly Dictionary<string, Crop> cropsByName = Crops.ToDictionary(crop => crop.Name);

    public IReadOnlyList<State> States { get; init; } = [.. Rules.OfType<State>()];

    /// <summary>The rules under <c>prefer</c>. A model with any has an objective.</summary>
    public IReadOnlyList<Rule> Preferences { get; init; } = [];

    public IReadOnlyList<Expectation> Expectations { get; init; } = [];

    public IReadOnlyList<Tree> Trees { get; init; } = [];

    /// <summary>The names of the trees' zones.</summary>
    public IReadOnlyList<string> Zones { get; init; } = [];

    public IReadOnlyList<Grid> Grids { get; init; } = [];

    /// <summary>Each <c>param</c>, with the value that it has here.</summary>
    public IReadOnlyList<(string Name, Value Value)> Parameters { get; init; } = [];

    /// <summary>The constant durations, with the periods that they take.</summary>
    public IReadOnlyList<(Location At, Duration Written, int Periods)> Roundings { get; init; } = [];

    public Crop Fallow => Crops[0];

    public IEnumerable<Rule> RulesAndPreferences => Rules.Concat(Preferences);

    /// <summary>
    /// The aggregates of the requirements and of the objective, each with the slices in which it is taken.
    /// </summary>
    public IEnumerable<(Aggregate Aggregate, IReadOnlyList<Slice> Slices)> Aggregates => RulesAndPreferences
        .OfType<Requirement>()
        .SelectMany(rule => rule.Sides.Select(side => (Sum: side, rule.Slices)))
        .Concat(Objective is null ? [] : [(Objective.Value, [Slice.Whole(Calendar)])])
        .SelectMany(use => PlanQuantity.In(use.Sum).OfType<Aggregate>().Select(aggregate => (aggregate, use.Slices)));

    public Grid? GridOf(Plot plot) => Grids.FirstOrDefault(grid => grid.Contains(plot.Index));

    public void NoteRounding(Location at, Duration written, int periods)
    {
        // A bound model never changes; the binder has noted those that are constant.
    }

    public Crop? FindCrop(string name) => cropsByName.TryGetValue(name, out var crop) ? crop : null;
}
