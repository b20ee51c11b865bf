using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>Mauri's Algorithm 1.</summary>
internal static class SubgradientMethod
{
    private const double FirstFactor = 2;
    private const double LastFactor = 0.005;
    private const int Patience = 15;

    public static void Run(Job job, ClusterRelaxation relaxation)
    {
        var (rows, scales) = (relaxation.Rows, job.Problem.RowScales);
        var (duals, best, stalled) = (new double[rows.Lower.Count], double.NegativeInfinity, 0);
        double Scale(int row) => row < scales.Length ? scales[row] * scales[row] : 1;
        for (var factor = FirstFactor; factor >= LastFactor && !job.Budget.IsSpent;)
        {
            var relaxed = relaxation.Evaluate(duals, job.Budget);
            relaxation.MakeCompatible(relaxed, job.Budget);
            (best, stalled) = relaxed.Bound.Safe > best ? (relaxed.Bound.Safe, 0) : (best, stalled + 1);
            if (stalled == Patience)
                (factor, stalled) = (factor / 2, 0);

            var slopes = Slopes(relaxation, relaxed, duals);
            var norm = slopes.Select((slope, row) => slope * slope / Scale(row)).Sum();
            if (norm == 0 || job.Board.Best is null)
                return;
            var step = factor * (job.Board.BestCost - best) / norm;
            for (var row = 0; row < duals.Length; row++)
                duals[row] = rows.Admissible(row, duals[row] + (step * slopes[row] / Scale(row)));
        }
    }

    // How far each row is from the side that its multiplier prices, or from the nearer one.
    private static double[] Slopes(ClusterRelaxation relaxation, ClusterSolutions relaxed, double[] duals)
    {
        var (rows, activities) = (relaxation.Rows, new double[duals.Length]);
        foreach (var (cluster, columns) in relaxed.Solutions.Index())
        {
            foreach (var (row, value) in columns is null ? [] : rows.TermsOf(cluster, columns, duals))
                activities[row] += relaxation.CountOf(cluster) * value;
        }

        return [.. activities.Select((activity, row) =>
            (duals[row] > 0 ? rows.Lower[row] : duals[row] < 0 ? rows.Upper[row] : Math.Clamp(activity, rows.Lower[row], rows.Upper[row])) - activity)];
    }
}
