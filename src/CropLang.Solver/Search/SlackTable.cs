using CropLang.Compiler.Lowering.Graphs;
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
    // A limit on memory: an arc may hold a loss for every row.
    private const long MostCells = 4_000_000;

    // Slacks are told apart to a fixed share of a row's largest term, which must not swallow its smallest.
    private const double WidestRatio = 1e6;

    // Spares a division by 0 where no row has a price.
    private const double LeastTotal = 1e-300;

    private readonly Problem problem;
    private readonly RowSide[] sides;
    private readonly ILookup<int, int> sidesOf;
    private readonly Lazy<(double[][] Most, LosingArc[][] Arcs)>[] byClass;

    // By layer: the sides that the moves into it were the last to change, and those changed both before and after it.
    private readonly int[][] ended;
    private readonly int[][] open;

    public SlackTable(Problem problem, Multipliers? multipliers)
    {
        this.problem = problem;
        sides = [.. SidesAt(multipliers?.Rows ?? new double[problem.Lower.Length])];
        sidesOf = Enumerable.Range(0, sides.Length).ToLookup(side => sides[side].Row);
        byClass = [.. problem.Classes.Select((_, c) => new Lazy<(double[][], LosingArc[][])>(() => Tabulate(c)))];

        var (first, last) = SowingPeriodsOfRows();
        var layers = Enumerable.Range(0, problem.Model.Periods);
        int[] SidesWhere(Func<int, bool> holdsOfRow) =>
            [.. Enumerable.Range(0, sides.Length).Where(side => holdsOfRow(sides[side].Row))];
        ended = [.. layers.Select(layer => SidesWhere(row => last[row] == layer))];
        open = [.. layers.Select(layer => SidesWhere(row => first[row] <= layer && layer < last[row]))];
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
        void Add(double[] gains)
        {
            for (var side = 0; side < slack.Length; side++)
                slack[side] += gains[side];
        }

        foreach (var (c, rotation) in idle)
        {
            foreach (var move in rotation.Moves)
                Add(Gains(c, move));
        }

        foreach (var (c, node) in used)
        {
            Add(Gains(c, problem.Classes[c].Use));
            Add(byClass[c].Value.Most[node]);
        }

        return slack;
    }

    /// <summary>What the sides that end at a layer have to spare is of no use to others, so the sum loses it.</summary>
    public double Waste(int layer, double[] slack)
    {
        var waste = 0.0;
        foreach (var side in ended[layer])
            waste += sides[side].Weight * slack[side];
        return waste;
    }

    private IEnumerable<RowSide> SidesAt(double[] prices)
    {
        var scales = problem.RowScales;
        var total = prices.Select((price, row) => Math.Abs(price) * scales[row]).Sum() + LeastTotal;
        return from row in Enumerable.Range(0, prices.Length)
               from sign in new[] { 1, -1 }
               let demand = sign > 0 ? problem.Lower[row] : -problem.Upper[row]
               where double.IsFinite(demand)
               select new RowSide(
                   row,
                   Factor: sign / scales[row],
                   Demand: (demand - problem.Rows[row].Leeway) / scales[row],
                   Weight: Math.Max(0, sign * prices[row]) * scales[row] / total);
    }

    // By row: the first and the last period in which a move with a term in it begins.
    private (int[] First, int[] Last) SowingPeriodsOfRows()
    {
        var first = Enumerable.Repeat(int.MaxValue, problem.Lower.Length).ToArray();
        var last = new int[problem.Lower.Length];
        foreach (var plots in problem.Classes)
        {
            foreach (var (move, row, _) in Enumerable.Range(0, plots.Use).SelectMany(plots.Terms.Column))
            {
                first[row] = Math.Min(first[row], plots.Graph.Moves[move].Start);
                last[row] = Math.Max(last[row], plots.Graph.Moves[move].Start);
            }
        }

        return (first, last);
    }

    private double[] Gains(int plotClass, int move)
    {
        var gains = new double[sides.Length + 1];
        foreach (var (_, row, value) in problem.Classes[plotClass].Terms.Column(move))
        {
            foreach (var side in sidesOf[row])
            {
                gains[side] += sides[side].Factor * value;
                gains[^1] += sides[side].Weight * sides[side].Factor * value;
            }
        }

        return gains;
    }

    private (double[][] Most, LosingArc[][] Arcs) Tabulate(int plotClass)
    {
        var plots = problem.Classes[plotClass];
        var graph = plots.Graph;
        var (source, sink) = plots.Start.Entries[0];
        WorkClock.Spend(Effort.Step * 4 * graph.Arcs.Length * (sides.Length + 20));
        var most = new double[graph.NodeCount][];
        var arcs = new LosingArc[graph.NodeCount][];
        double[] MostBy(Arc arc) => [.. Gains(plotClass, arc.Move).Zip(most[arc.Head], (now, later) => now + later)];

        most[sink] = new double[sides.Length + 1];
        for (var node = graph.FirstNode[graph.Periods] - 1; node >= 0; node--)
        {
            var ways = graph.Arcs[graph.FirstArc[node]..graph.FirstArc[node + 1]]
                .Where(arc => most[arc.Head] is not null && double.IsFinite(plots.Costs[arc.Move]))
                .Select(arc => (Arc: arc, Most: MostBy(arc)))
                .ToList();
            if (ways.Count > 0)
                most[node] = [.. Enumerable.Range(0, sides.Length + 1).Select(side => ways.Max(way => way.Most[side]))];
            var bestFirst = ways.OrderByDescending(way => way.Most[^1]);
            arcs[node] = [.. bestFirst.Select(way => WithLosses(way.Arc, way.Most, most[node]))];
        }

        // A source that leads nowhere can meet no side.
        most[source] ??= [.. Enumerable.Repeat(double.NegativeInfinity, sides.Length + 1)];
        return (most, arcs);
    }

    private static LosingArc WithLosses(Arc arc, double[] mostByArc, double[] mostByAny)
    {
        var losses = mostByArc.Select((own, side) => (Side: side, Amount: mostByAny[side] - own));
        return new LosingArc(arc.Head, arc.Move, [.. losses.Where(loss => loss.Amount > 0)]);
    }

    /// <summary>The row's activity times the factor must reach the demand. The weight is its part in the sum.</summary>
    private readonly record struct RowSide(int Row, double Factor, double Demand, double Weight);
}
