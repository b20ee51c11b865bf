using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Looks for a draft that breaks nothing, whatever it costs: it re-prices the plots in turn, and raises the weights of
/// what stays broken until the plots give way.
/// </summary>
internal sealed class Repair(Problem problem, Draft draft, BestResponse response, Random random)
{
    // After a pass, the weight of a broken row rises by about this much, and that of another falls this share of the
    // way back. The fall is slow, so that the draft does not return at once to where it was stuck.
    private const double Rise = 0.3;
    private const double Fall = 0.01;

    // Both are small beside a violation, so they only choose among rotations that break about as much.
    private const double Thrift = 1e-4;
    private const double UsualSlackWorth = 0.05;

    /// <summary>As <see cref="BestResponse.SlackWorth"/>.</summary>
    public double SlackWorth { get; set; } = UsualSlackWorth;

    /// <summary>Makes a unit of the largest coefficient weigh 1 in every row.</summary>
    public void ResetWeights()
    {
        for (var row = 0; row < problem.RowScales.Length; row++)
            draft.Weights.Rows[row] = 1 / problem.RowScales[row];
        Array.Fill(draft.Weights.Conflicts, 1);
    }

    /// <summary>Changes only the given plots, in at most so many passes. True if nothing is broken then.</summary>
    public bool Run(int[] plots, int passes, Budget budget)
    {
        response.CostWeight = 0;
        response.Thrift = problem.Conflicts.RowCount > 0 ? Thrift : 0;
        response.SlackWorth = SlackWorth;
        var empty = plots.Where(plot => draft.Plots[plot].Rotation.Moves.Length == 0);
        foreach (var plot in empty.TakeWhile(_ => !budget.IsSpent))
            response.Improve(plot);

        for (var pass = 0; pass < passes && draft.Broken > 0 && !budget.IsSpent; pass++)
        {
            random.Shuffle(plots);
            for (var i = 0; i < plots.Length && draft.Broken > 0 && !budget.IsSpent; i++)
                response.Improve(plots[i]);
            RaiseWeights();
        }

        return draft.Broken == 0;
    }

    private void RaiseWeights()
    {
        var (rows, conflicts) = draft.Weights;
        WorkClock.Spend((Effort.Step * rows.Length) + (Effort.Number * conflicts.Length));
        for (var row = 0; row < rows.Length; row++)
        {
            var unit = 1 / problem.RowScales[row];
            var isBroken = problem.IsBroken(row, draft.Activities[row]);
            rows[row] += isBroken ? Rise * AboutOne() * unit : Fall * (unit - rows[row]);
        }

        for (var row = 0; row < conflicts.Length; row++)
            conflicts[row] += draft.Loads[row] > 1 ? AboutOne() : Fall * (1 - conflicts[row]);
    }

    // Equal rises would keep ties, and let the draft go round in circles.
    private double AboutOne() => 0.5 + random.NextDouble();
}
