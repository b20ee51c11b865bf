using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>A step on a grid: so many rows south and columns east.</summary>
internal readonly record struct Offset(int South, int East);

/// <summary>One <c>zone</c> line: the cells around a tree that a zone covers, and when.</summary>
/// <param name="Zone">The zone's number in <see cref="BoundModel.Zones"/>.</param>
/// <param name="Periods">Index 0 is period 1.</param>
/// <param name="Cells">Seen from the tree.</param>
internal sealed record ZonePatch(int Zone, bool[] Periods, IReadOnlyList<Offset> Cells);

/// <summary>Where a kind of tree may stand, and what it does to the cells around it.</summary>
/// <param name="Sites">The grid plots that meet its <c>where</c>.</param>
/// <param name="SitesLocation">That line, or else the tree.</param>
/// <param name="Clearance">The cells on which no other tree may stand.</param>
/// <param name="ClearanceLocation">That line, or else the tree.</param>
/// <param name="Patches">Its zones.</param>
internal sealed record TreeSpread(
    IReadOnlyList<Plot> Sites,
    Location SitesLocation,
    IReadOnlyList<Offset> Clearance,
    Location ClearanceLocation,
    IReadOnlyList<ZonePatch> Patches);

/// <summary>A kind of perennial, which takes a grid plot for the whole horizon.</summary>
internal sealed class Tree(
    int index,
    string name,
    Location location,
    IReadOnlyDictionary<string, Deferred<Expression>> attributes,
    Deferred<TreeSpread> spread)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public Location Location { get; } = location;

    public IReadOnlyDictionary<string, Deferred<Expression>> Attributes { get; } = attributes;

    public TreeSpread Spread => spread.Value;
}
