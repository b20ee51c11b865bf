namespace CropLang.Compiler.Semantics;

/// <summary>A set of crops, perhaps with fallow, in the order of their declaration.</summary>
internal sealed class CropSet
{
    private readonly bool[] contains;

    public CropSet(IEnumerable<Crop> crops)
    {
        Members = [.. crops.Distinct().OrderBy(crop => crop.Index)];
        contains = new bool[Members.Count == 0 ? 0 : Members[Members.Count - 1].Index + 1];
        foreach (var crop in Members)
            contains[crop.Index] = true;
    }

    public IReadOnlyList<Crop> Members { get; }

    public bool HasFallow => contains.Length > 0 && contains[0];

    public bool Contains(Crop crop) => crop.Index < contains.Length && contains[crop.Index];
}
