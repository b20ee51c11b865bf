using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Binding;

/// <summary>What an expression may read, by where it is written.</summary>
internal sealed record Scope(PlaceParts Parts)
{
    public static Scope Constant { get; } = new(PlaceParts.None);

    /// <summary>Attributes, rules, states and the terms of aggregates.</summary>
    public static Scope Planting { get; } = new(PlaceParts.All);

    /// <summary>A tree's lines, and the term of <c>trees</c>.</summary>
    public static Scope Tree { get; } = new(PlaceParts.Tree | PlaceParts.Plot);

    /// <summary>A group's condition, and what is constant about a crop.</summary>
    public static Scope Crop { get; } = new(PlaceParts.Crop);

    /// <summary>A state's start value.</summary>
    public static Scope Plot { get; } = new(PlaceParts.Plot);

    /// <summary>The duration of a <c>wait</c>.</summary>
    public static Scope Wait { get; } = new(PlaceParts.Crop | PlaceParts.Plot);

    public static Scope Objective { get; } = OfSlices([]);

    /// <summary>The amount of a <c>demand</c>.</summary>
    public static Scope Demand { get; } = OfSlices(["crop", "period"]);

    public bool AllowsAggregates { get; init; }

    public bool AllowsObjective { get; init; }

    /// <summary>The crop attributes that <c>each</c> has bound.</summary>
    public IReadOnlyList<string> SliceNames { get; init; } = [];

    /// <summary>The attribute being defined: in <c>area area</c> the second word means something else.</summary>
    public (PlaceParts Owner, string Name)? Defining { get; init; }

    /// <summary>A comparison under <c>each</c> with these names.</summary>
    public static Scope OfSlices(IReadOnlyList<string> names) =>
        new(names.Aggregate(PlaceParts.None, (parts, name) => parts | PartsOfSlice(name)))
        {
            AllowsAggregates = true,
            SliceNames = [.. names.Where(name => PartsOfSlice(name) == PlaceParts.None)],
        };

    /// <summary>A line in the block of a crop, a plot, a series of plots or a tree.</summary>
    public static Scope OfSetting(NameKind owner, string name) => (owner, name) switch
    {
        (NameKind.Crop, "duration" or "sow") => Crop with { Defining = (PlaceParts.Crop, name) },
        (NameKind.Crop, _) => Planting with { Defining = (PlaceParts.Crop, name) },
        (NameKind.Tree, "clearance") => Constant,
        (NameKind.Tree, _) => Tree with { Defining = (PlaceParts.Tree, name) },
        (NameKind.Series, "count" or "grid") or (_, "history" or "neighbours") => Constant,
        _ => Planting with { Defining = (PlaceParts.Plot, name) },
    };

    /// <summary>The arguments of a function that is called here.</summary>
    public Scope Inside(string function) => function switch
    {
        "total" or "standing" or "harvested" => Planting,
        "trees" => Tree,
        _ => this,
    };

    public bool Has(PlaceParts part) => (Parts & part) == part;

    private static PlaceParts PartsOfSlice(string name) => name switch
    {
        "period" => PlaceParts.Period | PlaceParts.Year,
        "year" => PlaceParts.Year,
        "crop" => PlaceParts.Crop,
        "plot" => PlaceParts.Plot,
        _ => PlaceParts.None,
    };
}
