using CropLang.Compiler.Binding;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.LanguageServer.Names;

/// <summary>What may be read where, for the index and for completion alike.</summary>
internal static class Scopes
{
    public static Scope Crop { get; } = new(PlaceParts.Crop);

    public static Scope Plot { get; } = new(PlaceParts.Plot);

    public static Scope Wait { get; } = new(PlaceParts.Crop | PlaceParts.Plot);

    public static Scope Demand { get; } = OfSlices(["crop", "period"]);

    public static Scope OfSlices(IReadOnlyList<string> names) => new(names.Aggregate(PlaceParts.None, (parts, name) => parts | Bound(name)))
    {
        AllowsAggregates = true,
        SliceNames = [.. names.Where(name => Bound(name) == PlaceParts.None)],
    };

    /// <summary>The scope of a line in the block of a crop, a plot or a tree.</summary>
    public static Scope OfSetting(Kind owner, string name) => (owner, name) switch
    {
        (Kind.Crop, "duration" or "sow") => Crop with { Defining = (PlaceParts.Crop, name) },
        (Kind.Plot or Kind.Series, "history" or "neighbours") or (Kind.Series, "count" or "grid") => Scope.Constant,
        _ => (owner == Kind.Tree ? Scope.Tree : Scope.Planting) with { Defining = (PartOf(owner), name) },
    };

    public static Scope OfAggregate(string name) => name == "trees" ? Scope.Tree : Scope.Planting;

    public static PlaceParts PartOf(Kind owner) => owner switch { Kind.Crop => PlaceParts.Crop, Kind.Tree => PlaceParts.Tree, _ => PlaceParts.Plot };

    private static PlaceParts Bound(string name) => name == "period" ? PlaceParts.Period | PlaceParts.Year : PlaceName.Parts.GetValueOrDefault(name);
}
