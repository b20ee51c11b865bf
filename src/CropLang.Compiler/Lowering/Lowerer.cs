using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Lowering;

internal sealed record LoweringOptions(PlacementPolicy Placement = PlacementPolicy.Automatic)
{
    /// <summary>
    /// Turns each <c>count any</c> into this many plots that may go unused: a restriction of the model.
    /// </summary>
    public int? SparePlots { get; init; }

    /// <summary>Keeps only the plans with at least this many plots under <c>count any</c>.</summary>
    public int LeastPlots { get; init; }
}

/// <summary>From a bound model to the lowered form.</summary>
internal static class Lowerer
{
    /// <summary>Null if an expression fails on some move; each rule's first failure is reported.</summary>
    public static LoweredModel? Lower(
        BoundModel model, LoweringOptions options, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var readings = new ModelReadings(model);
        ClassBuilder? builder = null;
        IReadOnlyList<ClassDraft> classes = [];
        var hasClasses = diagnostics.Try(() =>
        {
            builder = new ClassBuilder(model, readings, options, cancellation);
            classes = builder.Build();
        });
        if (!hasClasses)
            return null;

        var rows = new RowBuilder(model, classes, builder!.Geometry, cancellation);
        var evaluator = new CoefficientEvaluator(model, readings.Readings);
        var requirements = new RequirementBuilder(model, classes, builder.Geometry, evaluator, rows, cancellation)
        {
            LeastPlots = options.LeastPlots,
        };
        var conflicts = new ConflictBuilder(model, classes);
        var preferences = new PreferenceBuilder(model, classes, builder.Placement, rows);
        var rules = model.RulesAndPreferences
            .Where(rule => rule is Requirement or SeparateRule or { IsSoft: true })
            .Union(builder.Placement.InMaster);
        foreach (var rule in rules)
        {
            diagnostics.Try(rule switch
            {
                Requirement requirement => () => requirements.Add(requirement),
                IncludeRule include =>
                    () => rows.AddOnEachPlot(rule, move => include.Crops.Contains(model.Crops[move.Crop])),
                { IsSoft: true } => () => preferences.Add(rule),
                WaitRule wait => () => conflicts.Add(wait),
                _ => () => conflicts.Add((SeparateRule)rule),
            });
        }

        rows.AddLeastPlots(options.LeastPlots);
        if (model.Objective is { } objective)
            diagnostics.Try(() => requirements.Add(objective));

        if (diagnostics.HasErrors)
            return null;
        return new LoweredModel(
            model.Calendar.Periods,
            model.Calendar.IsCyclic,
            rows.Classes(),
            rows.Rows,
            conflicts.Channels,
            conflicts.Conflicts,
            rows.FixedCost)
        {
            IsRelaxation = builder.IsRelaxation,
            CostRounding = rows.CostRounding,
            Placement = builder.Placement,
            Layout = rows.Layout(),
        };
    }
}
