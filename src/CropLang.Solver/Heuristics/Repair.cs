using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Looks for a draft that breaks nothing, whatever it costs: it re-prices the plots in turn, and raises the weights of
/// what stays broken until the plots give way.
/// </summary>
internal sealed class Repair(Problem problem, Draft draft, BestResponse response, Random random)
{
    // After a pass, the weight of a broken row rises by about this much, and that of another falls this share of the way back.
    private const double Up = 0.3;
    private const double Down = 0.01;

    /// <summary>As <see cref="BestResponse.SlackWorth"/>.</summary>
    public double SlackWorth { get; set; } = 0.05;

    /// <summary>Makes a unit of the largest coefficient weigh 1 in every row.</summary>
    public void ResetWeights()
    {
        for (var row = 0; row < problem.RowScales.Length; row++)
            draft.Weights.Rows[row] = 1 / problem.RowScales[row];
        Array.Fill(draft.Weights.Conflicts, 1);
    }

    /// <summary>Changes only the given plots, for at most so many passes over them. True if nothing is broken then.</summary>
    public bool Run(int[] plots, int passes, Budget budget)
    {
        (response.CostWeight, response.Guide) = (0, null);
        (response.Thrift, response.SlackWorth) = (problem.Conflicts.RowCount > 0 ? 1e-4 : 0, SlackWorth);
        foreach (var plot in plots.Where(plot => draft.Plots[plot].Rotation.Moves.Length == 0).TakeWhile(_ => !budget.IsSpent))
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
            rows[row] += problem.IsBroken(row, draft.Activities[row]) ? Up * (0.5 + random.NextDouble()) * unit : Down * (unit - rows[row]);
        }

        for (var row = 0; row < conflicts.Length; row++)
            conflicts[row] += draft.Loads[row] > 1 ? 0.5 + random.NextDouble() : Down * (1 - conflicts[row]);
    }
}
