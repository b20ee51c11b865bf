using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

/// <summary>A plot class while its coefficients are being worked out.</summary>
/// <param name="Plots">Its plots.</param>
/// <param name="Count">How many, or null for any number.</param>
/// <param name="Graph">Their graph.</param>
/// <param name="Start">Where they enter it.</param>
/// <param name="CanMake">
/// By move: whether any of their rotations has it. Aggregates are evaluated on these alone.
/// </param>
internal sealed record ClassDraft(
    IReadOnlyList<Plot> Plots, int? Count, CropSequenceGraph Graph, GraphStart Start, bool[] CanMake)
{
    /// <summary>The parts of zones that lie over these plots.</summary>
    public ulong Cover { get; init; }

    /// <summary>The same, as <see cref="Place.Zones"/>.</summary>
    public IReadOnlyList<bool[]> Zones { get; init; } = [];

    /// <summary>As <see cref="PlotClass.Name"/>.</summary>
    public string? Name { get; init; }

    public Plot Plot => Plots[0];

    public int Use => Graph.Moves.Length;
}
