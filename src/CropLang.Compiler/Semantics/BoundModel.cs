namespace CropLang.Compiler.Semantics;

/// <summary>A model with every name resolved: what lowering and the verifier each start from.</summary>
/// <param name="Title">From the <c>model</c> statement.</param>
/// <param name="Calendar">The periods.</param>
/// <param name="Crops">Fallow first.</param>
/// <param name="Plots">In the order of their declaration.</param>
/// <param name="Facts">One for each plot.</param>
/// <param name="Rules">In the order of their declaration, states among them.</param>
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

    public IReadOnlyList<State> States { get; } = [.. Rules.OfType<State>()];

    public Crop Fallow => Crops[0];

    public Crop? FindCrop(string name) => cropsByName.TryGetValue(name, out var crop) ? crop : null;
}
