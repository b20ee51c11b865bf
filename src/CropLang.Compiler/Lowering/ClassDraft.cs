using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;

namespace CropLang.Compiler.Lowering;

/// <summary>A plot class while its coefficients are being worked out.</summary>
/// <param name="Plots">Its plots.</param>
/// <param name="Count">How many, or null for any number.</param>
/// <param name="Graph">Their graph.</param>
/// <param name="Start">Where they enter it.</param>
/// <param name="CanMake">By move: whether any of their rotations has it. Aggregates are evaluated on these alone.</param>
internal sealed record ClassDraft(IReadOnlyList<Plot> Plots, int? Count, CropSequenceGraph Graph, GraphStart Start, bool[] CanMake)
{
    /// <summary>The parts of zones that lie over these plots.</summary>
    public ulong Cover { get; init; }

    /// <summary>The same, as <see cref="Place.Zones"/>.</summary>
    public IReadOnlyList<bool[]> Zones { get; init; } = [];

    /// <summary>As <see cref="PlotClass.Name"/>.</summary>
    public string? Name { get; init; }

    public Plot Plot => Plots[0];

    public int Use => Graph.Moves.Length;
}

/// <summary>Evaluates linear forms on the moves of classes.</summary>
internal sealed class CoefficientEvaluator(BoundModel model, Readings readings)
{
    // HiGHS takes larger numbers for infinite.
    private const double Largest = 1e15;

    private readonly Dictionary<(CropSequenceGraph, AggregateKind), ILookup<(int Period, int Crop), int>> counted = [];
    private readonly Dictionary<(Aggregate, Plot, ulong), double[]> cached = [];
    private readonly Place place = new(model);
    private readonly Dictionary<int, double> sums = [];

    /// <summary>The coefficient of each move, and of the plot's use, that has one.</summary>
    public List<KeyValuePair<int, double>> Of(LinearForm form, Slice slice, ClassDraft plots)
    {
        sums.Clear();
        if (form.Land != 0)
            sums[plots.Use] = form.Land * model.Facts[plots.Plot.Index].Area;
        if (slice.Plot is null || slice.Plot == plots.Plot)
        {
            foreach (var (aggregate, factor) in form.Aggregates)
                Add(aggregate, factor, slice, plots);
        }

        return [.. sums.Where(pair => pair.Value != 0)];
    }

    /// <summary>The coefficient of a tree on a plot.</summary>
    public double Of(LinearForm form, Slice slice, Tree tree, Plot plot) => (form.Land * model.Facts[plot.Index].Area)
        + form.Trees.Where(_ => (slice.Plot ?? plot) == plot).Sum(trees => Checked(trees.Factor * trees.Sum.ValueFor(tree, plot, model), trees.Sum.Location));

    private static double Checked(double term, Location at) => Math.Abs(term) < Largest
        ? term
        : throw new ModelException(ValueErrors.OutOfRange(at, "a term of this sum", Numbers.Exact(term), "under 1e15 in size: use a larger unit"));

    private void Add(Aggregate aggregate, double factor, Slice slice, ClassDraft plots)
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
                    var value = values is null || double.IsNaN(values[move]) ? Evaluate(aggregate, plots, move, period) : values[move];
                    values?[move] = value;
                    sums[move] = (sums.TryGetValue(move, out var sum) ? sum : 0) + Checked(factor * value, aggregate.Location);
                }
            }
        }
    }

    // One value a move, unless the term changes while the planting stands.
    private double[]? CacheFor(Aggregate aggregate, ClassDraft plots)
    {
        if (!cached.TryGetValue((aggregate, plots.Plot, plots.Cover), out var values)
            && (aggregate.Kind != AggregateKind.Standing || (readings.PartsOf(aggregate.Term) & PlaceParts.Period) == 0))
        {
            cached.Add((aggregate, plots.Plot, plots.Cover), values = [.. Enumerable.Repeat(double.NaN, plots.Use)]);
        }

        return values;
    }

    private double Evaluate(Aggregate aggregate, ClassDraft plots, int index, int period)
    {
        var move = plots.Graph.Moves[index];
        (place.Crop, place.Plot, place.Period, place.Zones) = (model.Crops[move.Crop], plots.Plot, period, plots.Zones);
        (place.Previous, place.Precrop, place.States) = (model.Crops[move.Context.Previous], model.Crops[move.Context.Precrop], move.Context.States);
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
        return counted[(graph, kind)] = graph.Moves
            .SelectMany((move, index) => Periods(move).Select(period => (Key: (graph.IsCyclic ? model.Calendar.Wrap(period) : period, move.Crop), index)))
            .ToLookup(pair => pair.Key, pair => pair.index);
    }
}
