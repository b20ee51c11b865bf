using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// A plot. Under <c>count any</c>, one plot stands for the whole series and carries the series' name.
/// </summary>
internal sealed class Plot(
    int index,
    string name,
    Location location,
    bool isUnlimited,
    IReadOnlyDictionary<string, Deferred<Expression>> attributes)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public Location Location { get; } = location;

    public bool IsUnlimited { get; } = isUnlimited;

    public IReadOnlyDictionary<string, Deferred<Expression>> Attributes { get; } = attributes;

    /// <summary>Where it lies, if it comes from a map.</summary>
    public FieldOutline? Outline { get; init; }

    /// <summary>Whether a name is one of this unlimited series: its own, followed by a number from 1.</summary>
    public bool Numbers(string other) =>
        IsUnlimited && other.Length > Name.Length && other.StartsWith(Name, StringComparison.Ordinal)
        && other[Name.Length] != '0' && other.Skip(Name.Length).All(c => c is >= '0' and <= '9');
}

/// <summary>What is constant about a plot.</summary>
/// <param name="Area">Its area.</param>
/// <param name="History">
/// What stood there in the periods before the first, the latest last. Empty in a cyclic calendar.
/// </param>
/// <param name="StartStates">The value of each state before period 1.</param>
/// <param name="Neighbours">The plots beside it.</param>
internal sealed record PlotFacts(
    double Area, IReadOnlyList<Crop> History, IReadOnlyList<int> StartStates, IReadOnlyList<Plot> Neighbours);
