using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Lowering;

/// <summary>Evaluates linear forms on the moves of classes.</summary>
internal sealed class CoefficientEvaluator(BoundModel model, Readings readings)
{
    // Beyond this a double has no fractions left.
    private const double Largest = 1e15;

    private readonly Dictionary<(CropSequenceGraph, AggregateKind), ILookup<(int Period, int Crop), int>> counted = [];
    private readonly Dictionary<(Aggregate, Plot, ulong), double[]> cached = [];
    private readonly Place place = new(model);
    private readonly Dictionary<int, (double Value, double Size)> sums = [];

    /// <summary>The coefficient of each move, and of the plot's use, that has one.</summary>
    public List<KeyValuePair<int, double>> Of(LinearForm form, Slice slice, ClassDraft plots, TermSizes sizes)
    {
        sums.Clear();
        if (form.Land != 0)
            Add(plots.Use, LandTerm(form, plots.Plot), sizes);
        if (slice.Plot is null || slice.Plot == plots.Plot)
        {
            foreach (var (aggregate, factor) in form.Aggregates)
                Add(aggregate, factor, slice, plots, sizes);
        }

        foreach (var (value, size) in sums.Values)
            sizes.AddCoefficient(value, size);
        return [.. sums
            .Where(pair => pair.Value.Value != 0)
            .Select(pair => new KeyValuePair<int, double>(pair.Key, pair.Value.Value))];
    }

    /// <summary>The coefficient of a tree on a plot.</summary>
    public double Of(LinearForm form, Slice slice, Tree tree, Plot plot, TermSizes sizes)
    {
        var sum = default(ExactSum);
        var ofTrees = form.Trees.Where(_ => (slice.Plot ?? plot) == plot)
            .Select(trees => Checked(trees.Factor * trees.Sum.ValueFor(tree, plot, model), trees.Sum.Location));
        foreach (var term in ofTrees.Prepend(LandTerm(form, plot)))
        {
            sum.Add(term);
            sizes.AddTerm(term);
        }

        sizes.AddCoefficient(sum.Value, sum.Size);
        return sum.Value;
    }

    private static double Checked(double term, Location at) => Math.Abs(term) < Largest
        ? term
        : throw new ModelException(ValueErrors.OutOfRange(
            at, "a term of this sum", Numbers.Exact(term), "under 1e15 in size: use a larger unit"));

    private double LandTerm(LinearForm form, Plot plot) => form.Land * model.Facts[plot.Index].Area;

    private void Add(int move, double term, TermSizes sizes)
    {
        sums.TryGetValue(move, out var sum);
        sums[move] = (sum.Value + term, sum.Size + Math.Abs(term));
        sizes.AddTerm(term);
    }

    private void Add(Aggregate aggregate, double factor, Slice slice, ClassDraft plots, TermSizes sizes)
    {
        var moves = MovesCounted(plots.Graph, aggregate.Kind);
        var values = CacheFor(aggregate, plots);
        foreach (var crop in (slice.Crops?.Members ?? model.Crops).Where(crop => slice.Counts(aggregate, crop)))
        {
            for (var period = slice.FirstPeriod; period <= slice.LastPeriod; period++)
            {
                foreach (var move in moves[(period, crop.Index)])
                {
                    if (!plots.CanMake[move])
                        continue;
                    var value = values?[move] ?? double.NaN;
                    if (double.IsNaN(value))
                        value = Evaluate(aggregate, plots, move, period);
                    values?[move] = value;
                    Add(move, Checked(factor * value, aggregate.Location), sizes);
                }
            }
        }
    }

    // One value a move, unless the term changes while the planting stands.
    private double[]? CacheFor(Aggregate aggregate, ClassDraft plots)
    {
        var key = (aggregate, plots.Plot, plots.Cover);
        if (cached.TryGetValue(key, out var values))
            return values;
        if (aggregate.Kind == AggregateKind.Standing && (readings.PartsOf(aggregate.Term) & PlaceParts.Period) != 0)
            return null;

        values = [.. Enumerable.Repeat(double.NaN, plots.Use)];
        cached.Add(key, values);
        return values;
    }

    private double Evaluate(Aggregate aggregate, ClassDraft plots, int index, int period)
    {
        var move = plots.Graph.Moves[index];
        (place.Crop, place.Plot, place.Period, place.Zones) = (model.Crops[move.Crop], plots.Plot, period, plots.Zones);
        (place.Previous, place.Precrop) = (model.Crops[move.Context.Previous], model.Crops[move.Context.Precrop]);
        place.States = move.Context.States;
        try
        {
            return aggregate.Term.Number(place);
        }
        catch (ModelException error)
        {
            throw place.Explain(error);
        }
    }

    private ILookup<(int Period, int Crop), int> MovesCounted(CropSequenceGraph graph, AggregateKind kind)
    {
        if (counted.TryGetValue((graph, kind), out var moves))
            return moves;

        IEnumerable<int> Periods(Move move) => kind switch
        {
            AggregateKind.Total => [move.Start],
            AggregateKind.Harvested => [move.Start + move.Duration - 1],
            _ => Enumerable.Range(move.Start, Math.Min(move.Duration, graph.Periods)),
        };
        int Wrapped(int period) => graph.IsCyclic ? model.Calendar.Wrap(period) : period;
        moves = graph.Moves
            .SelectMany((move, index) => Periods(move).Select(period => (Key: (Wrapped(period), move.Crop), index)))
            .ToLookup(pair => pair.Key, pair => pair.index);
        counted[(graph, kind)] = moves;
        return moves;
    }
}
