using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>A crop, or fallow, which is crop 0.</summary>
internal sealed class Crop(
    int index,
    string name,
    Location location,
    IReadOnlyDictionary<string, Deferred<Expression>> attributes,
    Deferred<int> duration,
    Deferred<bool[]> sowing)
{
    public const string FallowName = "fallow";

    public int Index { get; } = index;

    public string Name { get; } = name;

    public Location Location { get; } = location;

    public bool IsFallow => Index == 0;

    public IReadOnlyDictionary<string, Deferred<Expression>> Attributes { get; } = attributes;

    /// <summary>In periods.</summary>
    public int Duration => duration.Value;

    /// <summary>Where the sowing periods are written, or else the crop itself.</summary>
    public Location SowingLocation => sowing.Location;

    public bool CanBeSownIn(int period) => sowing.Value[period - 1];
}
