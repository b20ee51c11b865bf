using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Re-prices plot after plot against the cost plus the weighted violation. Weights rise while something is broken and
/// fall while nothing is, so the draft keeps crossing the border of the valid plans, where the good ones lie.
/// </summary>
internal sealed class WeightedSearch
{
    private const int PassesBetweenRestarts = 2000;

    // The most that a weight changes in one pass, as a share of itself.
    private const double Swing = 0.5;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Random random;
    private readonly Draft draft;
    private readonly BestResponse response;
    private readonly double stake;
    private Multipliers? guide;
    private int passesLeft;

    public WeightedSearch(Job job, Random random)
    {
        (this.job, problem, this.random, draft) = (job, job.Problem, random, new Draft(job.Problem));
        response = new BestResponse(job, draft, random);
        stake = problem.Stakes.Max() is > 0 and var most ? most : 1;
    }

    /// <summary>Goes on from some columns, which need not be a plan.</summary>
    public void Restart(IEnumerable<Column> columns)
    {
        draft.Load(columns);
        guide = job.Board.Multipliers;
        var boost = 1 + (0.3 * random.NextDouble());
        for (var row = 0; row < problem.Lower.Length; row++)
            draft.Weights.Rows[row] = (boost * Math.Abs(guide?.Rows[row] ?? 0)) + ((guide is null ? 0.1 : 0.01) * stake / problem.RowScales[row]);
        for (var row = 0; row < problem.Conflicts.RowCount; row++)
            draft.Weights.Conflicts[row] = (boost * (guide?.Conflicts[row] ?? 0)) + (0.02 * stake);
        passesLeft = PassesBetweenRestarts;
    }

    public void Run(Budget budget)
    {
        while (!budget.IsSpent)
        {
            if (passesLeft-- <= 0 || (guide is null && job.Board.Multipliers is not null))
                Restart(job.Board.Best?.Columns ?? []);

            foreach (var c in Enumerable.Range(0, problem.Classes.Length).Where(c => problem.Classes[c].Count is null && draft.Plots.Count < FirstPlanSearch.MostPlots && !draft.Plots.Contains(new Column(c, Rotation.None))))
                draft.AddPlot(c);
            var isValidOnce = false;
            foreach (var plot in Enumerable.Range(0, draft.Plots.Count).Shuffle(random))
            {
                if (budget.IsSpent)
                    return;
                response.Improve(plot);
                isValidOnce |= draft.Broken == 0;
                if (draft.Broken == 0 && draft.Cost <= problem.Costs.Below(job.Board.BestCost) + (1e-9 * Math.Abs(draft.Cost)))
                    job.Offer(draft.Columns());
            }

            Adapt(isValidOnce);
        }
    }

    private void Adapt(bool wasValid)
    {
        var (rows, conflicts) = draft.Weights;
        WorkClock.Spend(Effort.Step * (rows.Length + conflicts.Length));
        double Next(double weight, bool isBroken, double unit) => Math.Clamp(
            weight * (isBroken ? 1 + (Swing * random.NextDouble()) : wasValid ? 1 - (Swing * random.NextDouble()) : 1), 1e-3 * unit, 1e6 * unit);
        for (var row = 0; row < rows.Length; row++)
            rows[row] = Next(rows[row], problem.IsBroken(row, draft.Activities[row]), stake / problem.RowScales[row]);
        for (var row = 0; row < conflicts.Length; row++)
            conflicts[row] = Next(conflicts[row], draft.Loads[row] > 1, stake);
    }
}
