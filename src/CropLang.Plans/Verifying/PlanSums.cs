using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Plans.Verifying;

/// <summary>Evaluates aggregates on a plan, and with them the requirements and the objective.</summary>
internal sealed class PlanSums(BoundModel model, IReadOnlyList<PlotRotation> rotations)
{
    private readonly double land = ExactSum.Of(rotations
        .Where(rotation => rotation.IsUsed)
        .Select(rotation => model.Facts[rotation.Plot.Index].Area));
    private readonly ILookup<Plot, PlotRotation> rotationsOf = rotations.ToLookup(rotation => rotation.Plot);
    private readonly Dictionary<AggregateKind, ILookup<int, Count>> byPeriod = [];

    /// <summary>Whether two choices of states give every aggregate the same terms on a plot.</summary>
    public static bool AreAlike(
        BoundModel model, PlotRotation rotation, IReadOnlyList<int[]> one, IReadOnlyList<int[]> other)
    {
        var terms =
            from use in model.Aggregates
            from count in Counts(model.Calendar, rotation, use.Aggregate.Kind)
            where use.Slices.Any(slice => count.IsIn(slice, use.Aggregate))
            select (aggregate: use.Aggregate, count);
        return terms.All(term =>
            term.count.Value(model, term.aggregate, one) == term.count.Value(model, term.aggregate, other));
    }

    public double Objective(double penalties)
    {
        if (model.Objective is not { } goal)
            return 0;
        var value = Evaluate(goal.Value, Slice.Whole(model.Calendar), null, 0);

        // Adding zero drops the sign of a negative zero.
        return value + (goal.Maximize ? -penalties : penalties) + 0.0;
    }

    public IReadOnlyList<Measurement> Check(IEnumerable<Requirement> rules, Findings findings, double objective = 0)
    {
        var measurements = new List<Measurement>();
        foreach (var rule in rules)
        {
            foreach (var (slice, rotation) in rule.Slices.SelectMany(ByRotation))
            {
                var measurement = Measure(rule, slice, rotation, objective);
                measurements.Add(measurement);
                int? period = slice.Period > 0 ? slice.Period : null;
                for (var link = 0; link < rule.Comparisons.Count; link++)
                {
                    if (Excess(measurement, link) is > 0 and var excess)
                        findings.Broken(rule, rotation?.Name, period, Explain(measurement, link), excess);
                }
            }
        }

        return measurements;
    }

    // By how much a comparison is missed; 0 within the tolerance.
    private static double Excess(Measurement measurement, int link)
    {
        var (left, right) = (measurement.Sides[link], measurement.Sides[link + 1]);
        var excess = measurement.Rule.Comparisons[link] switch
        {
            Operator.LessOrEqual => left - right,
            Operator.GreaterOrEqual => right - left,
            _ => Math.Abs(left - right),
        };
        return excess <= Numbers.RowTolerance || Numbers.Compare(left, right) == 0 ? 0 : excess;
    }

    private static string Explain(Measurement measurement, int link)
    {
        var (left, right) = (Numbers.Plain(measurement.Sides[link]), Numbers.Plain(measurement.Sides[link + 1]));
        var problem = measurement.Rule.Comparisons[link] switch
        {
            _ when measurement.Rule.IsDemand => $"the plan harvests {left} against a demand of {right}",
            Operator.LessOrEqual => $"{left} is not at most {right}",
            Operator.GreaterOrEqual => $"{left} is not at least {right}",
            _ => $"{left} is not {right}",
        };
        return measurement.Label.Length == 0 ? problem : $"for {measurement.Label}, {problem}";
    }

    // Each period in which an aggregate counts a stand.
    private static IEnumerable<Count> Counts(Calendar calendar, PlotRotation rotation, AggregateKind kind)
    {
        for (var i = 0; i < rotation.Stands.Count; i++)
        {
            var stand = rotation.Stands[i];
            var first = kind == AggregateKind.Harvested ? stand.End : stand.Start;
            var last = kind == AggregateKind.Total ? stand.Start : stand.End;
            for (var period = first; period <= last && (calendar.IsCyclic || period <= calendar.Periods); period++)
                yield return new Count(rotation, i, calendar.Wrap(period));
        }
    }

    // A slice for one plot holds for each rotation of that plot. Any other slice names no rotation.
    private IEnumerable<(Slice Slice, PlotRotation? Rotation)> ByRotation(Slice slice)
    {
        var chosen = slice.Plot is null ? [null] : rotationsOf[slice.Plot].Cast<PlotRotation?>();
        return chosen.Select(rotation => (slice, rotation));
    }

    private Measurement Measure(Requirement rule, Slice slice, PlotRotation? only, double objective)
    {
        string?[] parts = [only?.Name, slice.Describe()];
        var label = string.Join(", ", parts.Where(part => !string.IsNullOrEmpty(part)));
        var sides = rule.Sides.Select(side => Evaluate(side, slice, only, objective));
        return new Measurement(rule, slice, label, [.. sides]);
    }

    private double Evaluate(Expression expression, Slice slice, PlotRotation? only, double objective)
    {
        var place = slice.ToPlace(model);
        place.Quantities = quantity => quantity switch
        {
            Aggregate aggregate => Sum(aggregate, slice, only),
            TreeSum sum => ExactSum.Of((only is null ? rotations : [only])
                .Select(rotation => rotation.Tree is { } tree ? sum.ValueFor(tree, rotation.Plot, model) : 0)),
            Land => land,
            _ => objective,
        };
        return expression.Number(place);
    }

    private double Sum(Aggregate aggregate, Slice slice, PlotRotation? only)
    {
        if (!byPeriod.TryGetValue(aggregate.Kind, out var counts))
        {
            counts = rotations
                .SelectMany(rotation => Counts(model.Calendar, rotation, aggregate.Kind))
                .ToLookup(count => count.Period);
            byPeriod.Add(aggregate.Kind, counts);
        }

        var length = slice.LastPeriod - slice.FirstPeriod + 1;
        var candidates = only is null
            ? Enumerable.Range(slice.FirstPeriod, length).SelectMany(period => counts[period])
            : Counts(model.Calendar, only, aggregate.Kind);
        return ExactSum.Of(candidates
            .Where(count => count.IsIn(slice, aggregate))
            .Select(count => count.Value(model, aggregate, count.Rotation.States)));
    }

    private readonly record struct Count(PlotRotation Rotation, int Stand, int Period)
    {
        public bool IsIn(Slice slice, Aggregate aggregate) =>
            slice.FirstPeriod <= Period && Period <= slice.LastPeriod
            && (slice.Plot ?? Rotation.Plot) == Rotation.Plot
            && slice.Counts(aggregate, Rotation.Stands[Stand].Crop);

        public double Value(IFarm farm, Aggregate aggregate, IReadOnlyList<int[]> states)
        {
            var place = Rotation.PlaceOf(farm, Stand, Period, states[Stand]);
            try
            {
                return aggregate.Term.Number(place);
            }
            catch (ModelException error)
            {
                throw place.Explain(error);
            }
        }
    }
}
