using CropLang.Solver.Model;
using CropLang.Solver.Relaxations.Cuts;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations;

/// <summary>
/// Where the root of an augmented Lagrangian has ended, on a problem that has its cuts as further rows.
/// </summary>
internal sealed record CutRoot(Problem Problem, NodeBound Root);

/// <summary>Adds <see cref="HullCuts"/> to an <see cref="AugmentedLagrangian"/>, round after round.</summary>
internal static class CutRounds
{
    private const int MostRounds = 100;

    // The mixture is not quite a solution, so a cut that it hardly misses says nothing.
    private const double LeastViolation = 0.01;

    // While cuts still come, the multipliers need not settle further than this share of the bound in a round.
    private const double RoughGain = 5e-4;

    // Rounds end once so many in a row have together raised the bound by less than this share of the gap.
    private const int Patience = 3;
    private const double LeastRise = 0.005;

    /// <summary>Posts its bounds. The last round ends as <see cref="AugmentedLagrangian.SolveRoot"/> says.</summary>
    public static CutRoot Solve(Job job, double leastGain)
    {
        var separator = new HullCuts(job.Problem);
        var own = job;
        var relaxation = new AugmentedLagrangian(own);
        var cuts = new List<MoveRow>();
        var bounds = new List<double>();
        while (job.Problem.Rows.Length > 0 && bounds.Count < MostRounds && !job.Budget.IsSpent)
        {
            var root = relaxation.SolveRoot(job.Budget, Math.Max(leastGain, RoughGain));
            bounds.Add(root.Cost);
            var rise = bounds.Count > Patience ? root.Cost - bounds[^(Patience + 1)] : double.PositiveInfinity;
            var hasStalled = !(rise > LeastRise * job.GapAt(root.Cost));
            if (hasStalled || separator.Separate(root.Plan!.Flows(), LeastViolation) is not [_, ..] fresh)
                break;

            // Cuts without a price make room.
            var (rows, conflicts) = root.Start!.Multipliers;
            var ofModel = job.Problem.Rows.Length;
            cuts = [.. cuts.Where((_, k) => rows[ofModel + k] != 0), .. fresh];
            double[] prices = [.. rows.Where((price, row) => row < ofModel || price != 0), .. new double[fresh.Count]];
            own = job with { Problem = job.Problem.With(MoveRow.Impose(job.Problem.Model, cuts)) };
            relaxation = new AugmentedLagrangian(own, root.Plan with { Prices = new Multipliers(prices, conflicts) });
        }

        var last = relaxation.SolveRoot(job.Budget, leastGain);
        return new CutRoot(own.Problem, last);
    }
}
