using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>Mauri's Algorithm 1.</summary>
internal static class SubgradientMethod
{
    // The factor of the step is halved after so many iterations without a better bound, until steps hardly matter.
    private const double FirstFactor = 2;
    private const double LastFactor = 0.005;
    private const int Patience = 15;

    // Long steps would throw a good start away.
    private const double FirstFactorFromStart = 0.25;

    public static void Run(Job job, ClusterRelaxation relaxation, double[]? start)
    {
        var rows = relaxation.Rows;
        var scales = job.Problem.RowScales;
        double SquaredScale(int row) => row < scales.Length ? scales[row] * scales[row] : 1;
        var duals = start ?? new double[rows.Count];
        var bestBound = double.NegativeInfinity;
        var stalled = 0;
        var factor = start is null ? FirstFactor : FirstFactorFromStart;
        while (factor >= LastFactor && !job.Budget.IsSpent)
        {
            var relaxed = relaxation.Evaluate(duals, job.Budget);
            relaxation.MakeCompatible(relaxed, job.Budget);
            stalled++;
            if (relaxed.Bound.Safe > bestBound)
            {
                bestBound = relaxed.Bound.Safe;
                stalled = 0;
            }
            else if (stalled == Patience)
            {
                factor /= 2;
                stalled = 0;
            }

            var slopes = Slopes(relaxation, relaxed, duals);
            var norm = slopes.Select((slope, row) => slope * slope / SquaredScale(row)).Sum();
            if (norm == 0 || job.Board.Best is null)
                return;
            var step = factor * (job.Board.BestCost - bestBound) / norm;
            for (var row = 0; row < duals.Length; row++)
                duals[row] = rows.Admissible(row, duals[row] + (step * slopes[row] / SquaredScale(row)));
        }
    }

    // How far each row is from the side that its multiplier prices, or from the nearer one.
    private static double[] Slopes(ClusterRelaxation relaxation, ClusterSolutions relaxed, double[] duals)
    {
        var rows = relaxation.Rows;
        var activities = new double[duals.Length];
        foreach (var (cluster, solution) in relaxed.Solutions.Index())
        {
            foreach (var (row, value) in solution is null ? [] : rows.TermsOf(solution))
                activities[row] += relaxation.CountOf(cluster) * value;
        }

        double Side(int row) => duals[row] switch
        {
            > 0 => rows.Lower[row],
            < 0 => rows.Upper[row],
            _ => Math.Clamp(activities[row], rows.Lower[row], rows.Upper[row]),
        };
        return [.. activities.Select((activity, row) => Side(row) - activity)];
    }
}
