using CropLang.Solver.Highs;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Clusters;

/// <summary>The linear program over the plots' excesses: the least sum at their scales that meets the cuts.</summary>
internal sealed class ValueProgram : IDisposable
{
    /// <summary>A cut that is missed by less may be met within the tolerances of HiGHS, and is not added.</summary>
    public const double LeastViolation = 1e-6;

    // Smaller coefficients and weights are lost in the tolerances of HiGHS, and count as 0.
    private const double LeastCoefficient = 1e-9;
    private const double LeastWeight = 1e-7;

    // Far above any real distance. It only keeps the program of the weights bounded.
    private const double MostDistance = 1e6;

    private readonly HighsInstance highs = new();
    private readonly List<(int[] Plots, ValueCut Cut)> rows = [];
    private readonly double[] scales;
    private readonly double unit;

    public ValueProgram(double[] scales)
    {
        this.scales = scales;
        unit = scales.Max();
        Excesses = new double[scales.Length];
        var program = new LinearProgram();
        foreach (var scale in scales)
            program.AddColumn(scale / unit, double.PositiveInfinity, []);
        highs.Set("presolve", "off");
        highs.Load(program, isInteger: false);
    }

    /// <summary>By class, in the last solution.</summary>
    public double[] Excesses { get; private set; }

    /// <summary>No plan's excesses add up to less.</summary>
    public Bound Bound { get; private set; } = Bound.Exact(0);

    /// <summary>
    /// The weights at which some excesses lie furthest under all the points, and by how much. The distance is what it
    /// would cost each plot to close it.
    /// </summary>
    public static (double[] Weights, double Distance) Separate(
        double[] excesses, double[] scales, List<JointPoint> points, Budget budget)
    {
        var unit = scales.Max();
        if (points.Count == 0)
            return ([.. scales.Select(scale => scale / unit)], double.PositiveInfinity);

        var program = new LinearProgram();
        points.ForEach(_ => program.AddRow(0, double.PositiveInfinity));
        var norm = program.AddRow(double.NegativeInfinity, 1);
        foreach (var (i, excess) in excesses.Index())
        {
            var terms = points.Select((point, row) => (row, Value: (point.Excesses[i] - excess) * scales[i] / unit));
            program.AddColumn(0, 1, [.. terms.Where(term => Math.Abs(term.Value) > LeastCoefficient), (norm, 1)]);
        }

        program.AddColumn(-1, MostDistance, [.. points.Select((_, row) => (row, -1.0))]);

        using var highs = new HighsInstance();
        highs.Set("presolve", "off");
        highs.Load(program, isInteger: false);
        if (highs.Run(budget) != HighsOutcome.Optimal)
            return ([], 0);
        var values = highs.Solution().Values;
        double[] weights = [.. scales.Select((scale, i) => values[i] > LeastWeight ? values[i] * scale : 0)];
        var heaviest = weights.Max();
        return heaviest > 0 ? ([.. weights.Select(weight => weight / heaviest)], values[^1] * unit) : ([], 0);
    }

    /// <summary>Solves again and again, with each cluster's most violated cut, until none is violated.</summary>
    public void Meet(IReadOnlyList<Cluster> clusters, Budget budget)
    {
        while (AddViolated(clusters) && highs.Run(budget) == HighsOutcome.Optimal)
        {
            var (excesses, _, duals) = highs.Solution();
            Excesses = excesses;
            Bound = Bound.Max(Bound, BoundAt(duals));
        }
    }

    public void Dispose() => highs.Dispose();

    // Scaled down until they are feasible, the duals give a bound that does not rest on the solver's tolerances.
    private Bound BoundAt(double[] duals)
    {
        var spent = new double[scales.Length];
        var sum = 0.0;
        foreach (var ((plots, cut), dual) in rows.Zip(duals).Where(pair => pair.Second > 0))
        {
            sum += unit * dual * cut.Least;
            foreach (var (c, weight) in plots.Zip(cut.Weights))
                spent[c] += unit * dual * weight;
        }

        var overspending = spent.Zip(scales, (used, scale) => used > scale ? used / scale : 1).Max();
        var least = sum / overspending;
        return Bound.Within(least, 2 * Tolerances.OfSum(rows.Count) * least);
    }

    private bool AddViolated(IReadOnlyList<Cluster> clusters)
    {
        var before = rows.Count;
        foreach (var (plots, shape) in clusters)
            AddMostViolated(plots, shape);
        return rows.Count > before;
    }

    private void AddMostViolated(int[] plots, Shape shape)
    {
        WorkClock.Spend(Effort.Step * (1 + shape.Cuts.Count));
        ValueCut? worst = null;
        var violation = LeastViolation;
        foreach (var cut in shape.Cuts)
        {
            var missing = cut.Least;
            for (var i = 0; i < plots.Length; i++)
                missing -= cut.Weights[i] * Excesses[plots[i]];
            if (missing > violation)
            {
                worst = cut;
                violation = missing;
            }
        }

        if (worst is null)
            return;
        HighsInstance.Check(HighsApi.Highs_addRow(
            highs.Handle, worst.Least, double.PositiveInfinity, plots.Length, plots, worst.Weights));
        rows.Add((plots, worst));
    }
}
