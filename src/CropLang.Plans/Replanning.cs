using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Plans.Verifying;

namespace CropLang;

/// <summary>Plans again around what is already settled.</summary>
public static class Replanning
{
    /// <summary>
    /// The model with some plots held to a plan in some periods. A planting or tree that stands in one of those periods
    /// is kept whole, and fallow stays fallow. What is kept must still meet the rules. Call it again to keep more.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="plan">The plan to keep to.</param>
    /// <param name="plots">Names of plots; null for all.</param>
    /// <param name="periods">Periods, from 1; null for all.</param>
    /// <param name="cancellation">Ends the compilation.</param>
    /// <exception cref="ArgumentException">The model has no such plot or period.</exception>
    /// <exception cref="ModelException">
    /// The kept plots of the plan do not fit the model's crops or calendar.
    /// </exception>
    public static CropModel Keeping(
        this CropModel model,
        Plan plan,
        IEnumerable<string>? plots = null,
        IEnumerable<int>? periods = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plan);
        var (bound, names) = (model.Bound, plots?.Select(name => name.Composed()).ToHashSet());
        int[] kept = [.. (periods ?? Enumerable.Range(1, model.Periods)).Distinct().Order()];
        if (kept is [< 1, ..] || (kept is [.., var last] && last > model.Periods))
            throw new ArgumentException($"periods count from 1 to {model.Periods}");

        var known = bound.Plots.Where(plot => !plot.IsUnlimited).Select(plot => plot.Name).ToHashSet();
        bool IsUnknown(string name) => !known.Contains(name) && !bound.Plots.Any(series => series.Numbers(name));
        if (names?.FirstOrDefault(IsUnknown) is { } unknown)
        {
            var hint = Spelling.Hint(unknown, known, "crop explain lists them");
            throw new ArgumentException($"the model has no plot '{unknown}'; {hint}");
        }

        bool IsChosen(string name) => names?.Contains(name) ?? true;
        var findings = new Findings();
        var part = new Plan([.. plan.Plots.Where(plot => names is null || names.Contains(plot.Name.Composed()))]);
        var rotations = new RotationBuilder(bound, findings).Build(part);
        if (findings.Any)
            throw new ModelException(findings.Violations[0].Diagnostic);

        var chosen = rotations
            .Where(rotation => IsChosen(rotation.Name))
            .Select(rotation => new KeptPlot(rotation.Plot, rotation.Name, rotation.Tree, rotation.Standing()))
            .ToList();

        // Under count any, a plot that the plan does not have is kept empty.
        IEnumerable<string?> Absent(Plot series) =>
            names?.Where(series.Numbers).Except(chosen.Select(plot => plot.Name)) ?? [null];
        KeptPlot Empty(Plot series, string? name) =>
            new(series, name, null, [.. Enumerable.Range(1, model.Periods).Select(period => (0, period))]);
        var empty = bound.Plots.Where(plot => plot.IsUnlimited).SelectMany(Absent, Empty);
        var at = plan.Plots.FirstOrDefault(plot => IsChosen(plot.Name))?.Location ?? Location.Of("plan");
        if (kept.Length == 0)
            return model;

        var rule = new KeepRule(at, [.. chosen, .. empty], kept);
        return model.With(bound with { Rules = [.. bound.Rules, rule] }, cancellation);
    }
}
