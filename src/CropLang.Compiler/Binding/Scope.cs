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

    public bool AllowsAggregates { get; init; }

    public bool AllowsObjective { get; init; }

    /// <summary>The crop attributes that <c>each</c> has bound.</summary>
    public IReadOnlyList<string> SliceNames { get; init; } = [];

    /// <summary>The attribute being defined: in <c>area area</c> the second word means something else.</summary>
    public (PlaceParts Owner, string Name)? Defining { get; init; }

    public bool Has(PlaceParts part) => (Parts & part) == part;
}
