using CropLang.Compiler.Semantics;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>Decides whether a proposal is a solution, and what it costs, just as the verifier would.</summary>
internal sealed class Evaluator
{
    private readonly Problem problem;
    private readonly ExactSum[] activities;
    private readonly bool[] isTaken;
    private ExactSum cost;
    private double penaltyError;
    private bool isInDoubt;

    private Evaluator(Problem problem)
    {
        this.problem = problem;
        activities = new ExactSum[problem.Rows.Length];
        isTaken = new bool[problem.Conflicts.RowCount];
        cost.Add(problem.Model.FixedCost);
    }

    /// <summary>
    /// Null if it is no solution. A proposal in doubt that cannot cost less than <paramref name="ceiling"/> is not
    /// worth the referee's time, and gives null too.
    /// </summary>
    public static Solution? Check(Problem problem, Proposal proposal, double ceiling = double.PositiveInfinity)
    {
        var moves = proposal.Columns.Sum(column => column.Rotation.Moves.Length + 1.0);
        WorkClock.Spend(Effort.Step * ((4 * moves) + problem.Rows.Length));
        var sums = new Evaluator(problem);
        if (!sums.FillsEveryPlot(proposal) || !proposal.Columns.All(sums.Add) || !sums.ChargeRows())
            return null;

        double? total = sums.cost.Value;
        if (sums.isInDoubt && problem.Referee is { } referee)
            total = total < ceiling ? referee(proposal) : null;
        var error = (Tolerances.OfSum(0) * sums.cost.Size) + sums.penaltyError + problem.Model.CostRounding;
        return total is { } value ? new Solution(problem.Model, proposal.Columns, proposal.Trees, value, error) : null;
    }

    // Adds the trees too, since they decide how many plots there are.
    private bool FillsEveryPlot(Proposal proposal)
    {
        var tally = problem.HasTrees ? problem.TallyOf(proposal.Trees) : [];
        if (tally is null)
            return false;
        foreach (var (k, trees) in problem.Model.Layout?.TreeClasses.Index() ?? [])
        {
            var count = tally[problem.Classes.Length + k];
            cost.Add(count * trees.Cost);
            foreach (var (row, value) in trees.Terms)
                activities[row].Add(count * value);
        }

        var counts = new int[problem.Classes.Length];
        foreach (var column in proposal.Columns)
            counts[column.Class]++;
        return problem.Classes
            .Select((plots, c) => plots.IsInLayout ? tally[c] : plots.Count ?? counts[c])
            .SequenceEqual(counts);
    }

    // False if the column is none of its class, or clashes with an earlier one.
    private bool Add(Column column)
    {
        var plots = problem.Classes[column.Class];
        if (column.Rotation.Moves.Length == 0)
            return plots.Count is null || problem.IdleRotations[column.Class].Contains(Rotation.None);
        foreach (var move in column.Rotation.Moves)
        {
            cost.Add(plots.Costs[move]);
            for (var k = plots.Terms.Starts[move]; k < plots.Terms.Starts[move + 1]; k++)
                activities[plots.Terms.Rows[k]].Add(plots.Terms.Values[k]);
            foreach (var (first, end) in problem.Conflicts.RowsOf(column.Class, move))
            {
                if (isTaken.AsSpan(first..end).Contains(true))
                    return false;
                isTaken.AsSpan(first..end).Fill(true);
            }
        }

        return true;
    }

    // False if a row that must hold is surely missed. A row in doubt is taken to be met.
    private bool ChargeRows()
    {
        foreach (var (r, row) in problem.Rows.Index())
        {
            var activity = activities[r].Value;
            var excess = Math.Max(row.Lower - activity, activity - row.Upper);
            var doubt = row.Tolerance - Numbers.RowTolerance + (Tolerances.OfSum(0) * activities[r].Size);
            if (excess <= Numbers.RowTolerance + doubt)
            {
                isInDoubt |= excess >= Numbers.RowTolerance - doubt;
                continue;
            }

            cost.Add(problem.Penalty(r, activity));
            penaltyError += row.Step > 0 ? 0 : row.Weight * doubt;
        }

        return double.IsFinite(cost.Value);
    }
}
