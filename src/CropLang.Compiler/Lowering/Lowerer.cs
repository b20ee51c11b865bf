using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

internal sealed record LoweringOptions(PlacementPolicy Placement = PlacementPolicy.Automatic)
{
    /// <summary>Turns each <c>count any</c> into this many plots that may go unused: a restriction of the model.</summary>
    public int? SparePlots { get; init; }

    /// <summary>Keeps only the plans with at least this many plots under <c>count any</c>.</summary>
    public int LeastPlots { get; init; }
}

/// <summary>From a bound model to the lowered form.</summary>
internal static class Lowerer
{
    /// <summary>Null if an expression fails on some move; each rule's first failure is reported.</summary>
    public static LoweredModel? Lower(BoundModel model, LoweringOptions options, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var readings = new ModelReadings(model);
        var builder = new ClassBuilder(model, readings, options, cancellation);
        IReadOnlyList<ClassDraft> classes = [];
        if (!diagnostics.Try(() => classes = builder.Build()))
            return null;

        var rows = new RowBuilder(model, classes, new CoefficientEvaluator(model, readings.Readings), cancellation);
        var conflicts = new ConflictBuilder(model, classes);
        foreach (var rule in model.Rules.Where(rule => rule is Requirement or SeparateRule).Concat(builder.Placement.InMaster))
        {
            diagnostics.Try(rule switch
            {
                Requirement requirement => () => rows.Add(requirement),
                IncludeRule include => () => rows.Add(include),
                WaitRule wait => () => conflicts.Add(wait),
                _ => () => conflicts.Add((SeparateRule)rule),
            });
        }

        rows.AddLeastPlots(options.LeastPlots);
        if (model.Objective is { } objective)
            diagnostics.Try(() => rows.Add(objective));

        return diagnostics.HasErrors
            ? null
            : new LoweredModel(model.Calendar.Periods, model.Calendar.IsCyclic, rows.Classes(), rows.Rows, conflicts.Channels, conflicts.Conflicts, rows.FixedCost)
            {
                IsRelaxation = builder.IsRelaxation,
                Placement = builder.Placement,
            };
    }
}
