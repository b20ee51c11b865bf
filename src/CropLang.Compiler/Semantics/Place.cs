using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// Where an expression is evaluated: the values of the names that change from planting to planting. Evaluation swaps
/// some of them and puts them back, so each thread needs its own.
/// </summary>
internal sealed class Place(IFarm farm)
{
    public IFarm Farm { get; } = farm;

    public Crop? Crop { get; set; }

    public Crop? Previous { get; set; }

    public Crop? Precrop { get; set; }

    public Plot? Plot { get; set; }

    public Tree? Tree { get; set; }

    /// <summary>Whether each zone covers the plot, by zone and then by period; index 0 is period 1.</summary>
    public IReadOnlyList<bool[]>? Zones { get; set; }

    /// <summary>0 where there is none.</summary>
    public int Period { get; set; }

    /// <summary>The year of an <c>each year</c> slice, or 0.</summary>
    public int Year { get; set; }

    public IReadOnlyList<int>? States { get; set; }

    /// <summary>The values that <c>each</c> gives to crop attributes.</summary>
    public IReadOnlyDictionary<string, Value>? SliceValues { get; set; }

    /// <summary>The value of an aggregate or of <c>land</c>, where there is a plan to take it from.</summary>
    public Func<PlanQuantity, double>? Quantities { get; set; }

    /// <summary>The evaluations under way, one inside the other.</summary>
    public int Depth { get; set; }

    /// <summary>The attributes that have been read for the outermost one.</summary>
    public int Reads { get; set; }

    /// <summary>Adds to an error where it happened.</summary>
    public ModelException Explain(ModelException error)
    {
        string?[] parts =
        [
            Crop?.Name ?? Tree?.Name,
            Plot is null ? null : "on " + Plot.Name,
            Period > 0 ? $"in period {Period}" : null,
        ];
        var context = string.Join(" ", parts.Where(part => part is not null));
        return context.Length == 0 ? error : new ModelException(error.Diagnostic.WithContext(context));
    }
}
