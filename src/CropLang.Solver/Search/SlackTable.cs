using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Search;

/// <summary>An arc, with how far it lowers the most that its plot can still add to each side.</summary>
internal readonly record struct LosingArc(int Head, int Move, (int Side, double Amount)[] Losses);

/// <summary>
/// The slack of each side of a row, if every plot did its best for that side alone from where it stands. The last side
/// is the sum of all the others at the multipliers, which no single row can see failing. Each is in units of its size.
/// </summary>
internal sealed class SlackTable
{
    private const long MostCells = 4_000_000;

    // Slacks are told apart to a fixed share of a row's largest term, which must not swallow its smallest.
    private const double WidestRatio = 1e6;

    private readonly Problem problem;
    private readonly (int Row, double Factor, double Demand, double Weight)[] sides;
    private readonly ILookup<int, int> sidesOf;
    private readonly Lazy<(double[][] Most, LosingArc[][] Arcs)>[] byClass;

    // By layer: the sides that the moves into it were the last to change, and those changed both before and after it.
    private readonly int[][] ended;
    private readonly int[][] open;

    public SlackTable(Problem problem, Multipliers? multipliers)
    {
        this.problem = problem;
        double[] prices = multipliers?.Rows ?? new double[problem.Lower.Length];
        var scales = problem.RowScales;
        var total = prices.Select((price, row) => Math.Abs(price) * scales[row]).Sum() + 1e-300;
        sides = [.. from row in Enumerable.Range(0, prices.Length)
                    from sign in new[] { 1, -1 }
                    let demand = sign > 0 ? problem.Lower[row] : -problem.Upper[row]
                    where double.IsFinite(demand)
                    select (row, sign / scales[row], (demand - problem.Rows[row].Leeway) / scales[row], Math.Max(0, sign * prices[row]) * scales[row] / total)];
        sidesOf = Enumerable.Range(0, sides.Length).ToLookup(side => sides[side].Row);
        byClass = [.. Enumerable.Range(0, problem.Classes.Length).Select(c => new Lazy<(double[][], LosingArc[][])>(() => Tabulate(c)))];

        var (first, last) = (Enumerable.Repeat(int.MaxValue, prices.Length).ToArray(), new int[prices.Length]);
        foreach (var plots in problem.Classes)
        {
            foreach (var (move, row, _) in Enumerable.Range(0, plots.Use).SelectMany(plots.Terms.Column))
                (first[row], last[row]) = (Math.Min(first[row], plots.Graph.Moves[move].Start), Math.Max(last[row], plots.Graph.Moves[move].Start));
        }

        int[][] ByLayer(Func<int, int, bool> holds) =>
            [.. Enumerable.Range(0, problem.Model.Periods).Select(layer => Enumerable.Range(0, sides.Length).Where(side => holds(sides[side].Row, layer)).ToArray())];
        (ended, open) = (ByLayer((row, layer) => last[row] == layer), ByLayer((row, layer) => first[row] <= layer && layer < last[row]));
    }

    public static bool Fits(Problem problem) =>
        problem.Classes.Sum(plots => (long)plots.Graph.Arcs.Length) * problem.Lower.Length <= MostCells
        && problem.RowSizes.All(sizes => sizes.Largest <= WidestRatio * sizes.Smallest);

    /// <summary>Those that lose least at the multipliers come first.</summary>
    public LosingArc[] ArcsFrom(int plotClass, int node) => byClass[plotClass].Value.Arcs[node];

    public int[] OpenAt(int layer) => open[layer];

    public double[] AtStart(IEnumerable<Column> idle, IEnumerable<(int Class, int Node)> used)
    {
        double[] slack = [.. sides.Select(side => -side.Demand), -sides.Sum(side => side.Weight * side.Demand)];
        var gains = idle.SelectMany(column => column.Rotation.Moves.Select(move => Gains(column.Class, move)))
            .Concat(used.SelectMany(plot => new[] { Gains(plot.Class, problem.Classes[plot.Class].Use), byClass[plot.Class].Value.Most[plot.Node] }));
        foreach (var (side, gain) in gains.SelectMany(gain => gain.Index()))
            slack[side] += gain;
        return slack;
    }

    /// <summary>What the sides that end at a layer have to spare is of no use to any other, so the sum loses it.</summary>
    public double Waste(int layer, double[] slack)
    {
        var waste = 0.0;
        foreach (var side in ended[layer])
            waste += sides[side].Weight * slack[side];
        return waste;
    }

    private double[] Gains(int plotClass, int move)
    {
        var gains = new double[sides.Length + 1];
        foreach (var (_, row, value) in problem.Classes[plotClass].Terms.Column(move))
        {
            foreach (var side in sidesOf[row])
                (gains[side], gains[^1]) = (gains[side] + (sides[side].Factor * value), gains[^1] + (sides[side].Weight * sides[side].Factor * value));
        }

        return gains;
    }

    private (double[][] Most, LosingArc[][] Arcs) Tabulate(int plotClass)
    {
        var (plots, graph) = (problem.Classes[plotClass], problem.Classes[plotClass].Graph);
        WorkClock.Spend(Effort.Step * 4 * graph.Arcs.Length * (sides.Length + 20));
        var (most, arcs) = (new double[graph.NodeCount][], new LosingArc[graph.NodeCount][]);
        most[plots.Start.Entries[0].Sink] = new double[sides.Length + 1];
        for (var node = graph.FirstNode[graph.Periods] - 1; node >= 0; node--)
        {
            var ways = graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]].Where(arc => most[arc.Head] is not null && double.IsFinite(plots.Costs[arc.Move]))
                .Select(arc => (arc, Most: Gains(plotClass, arc.Move).Zip(most[arc.Head], (now, later) => now + later).ToArray())).ToList();
            if (ways.Count > 0)
                most[node] = [.. Enumerable.Range(0, sides.Length + 1).Select(side => ways.Max(way => way.Most[side]))];
            arcs[node] = [.. ways.OrderByDescending(way => way.Most[^1]).Select(way => new LosingArc(
                way.arc.Head, way.arc.Move, [.. way.Most.Select((own, side) => (Side: side, Amount: most[node][side] - own)).Where(loss => loss.Amount > 0)]))];
        }

        // A source that leads nowhere can meet no side.
        most[plots.Start.Entries[0].Source] ??= [.. Enumerable.Repeat(double.NegativeInfinity, sides.Length + 1)];
        return (most, arcs);
    }
}
