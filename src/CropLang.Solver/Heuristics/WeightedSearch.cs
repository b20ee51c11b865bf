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
    // A long run explores further, and a restart comes back to the best plan and the latest multipliers.
    private const int PassesBetweenRestarts = 2000;

    // The most that a weight changes in one pass, as a share of itself. More crosses the border sooner, and further.
    private const double Swing = 0.5;

    // A weight stays within these multiples of the stake, so that it can come back in a few passes.
    private const double LeastWeight = 1e-3;
    private const double MostWeight = 1e6;

    // At its multiplier a violation only breaks even, so a weight starts up to this share above it.
    private const double MostBoost = 0.3;

    // Shares of the stake that are added to that: weights change by factors, and many multipliers are 0.
    private const double FloorOfUnpricedRow = 0.1;
    private const double FloorOfPricedRow = 0.01;
    private const double FloorOfConflict = 0.02;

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
        this.job = job;
        this.random = random;
        problem = job.Problem;
        draft = new Draft(problem);
        response = new BestResponse(job, draft, random);
        var largest = problem.Stakes.Max();
        stake = largest > 0 ? largest : 1;
    }

    /// <summary>Goes on from some columns, which need not be a plan.</summary>
    public void Restart(IEnumerable<Column> columns)
    {
        draft.Load(columns);
        guide = job.Board.Multipliers;
        var (rows, conflicts) = draft.Weights;
        var boost = 1 + (MostBoost * random.NextDouble());
        var floor = guide is null ? FloorOfUnpricedRow : FloorOfPricedRow;
        for (var row = 0; row < rows.Length; row++)
            rows[row] = (boost * Math.Abs(guide?.Rows[row] ?? 0)) + (floor * stake / problem.RowScales[row]);
        for (var row = 0; row < conflicts.Length; row++)
            conflicts[row] = (boost * (guide?.Conflicts[row] ?? 0)) + (FloorOfConflict * stake);
        passesLeft = PassesBetweenRestarts;
    }

    public void Run(Budget budget)
    {
        while (!budget.IsSpent)
        {
            passesLeft--;
            if (passesLeft < 0 || (guide is null && job.Board.Multipliers is not null))
                Restart(job.Board.Best?.Columns ?? []);

            AddSparePlots();
            var wasValid = false;
            foreach (var plot in Enumerable.Range(0, draft.Plots.Count).Shuffle(random))
            {
                if (budget.IsSpent)
                    return;
                response.Improve(plot);
                wasValid |= draft.Broken == 0;
                if (draft.Broken == 0 && draft.Undercuts(job.Board.BestCost))
                    job.Offer(draft.Columns());
            }

            Adapt(wasValid);
        }
    }

    // An unlimited class always has an empty plot, which a response may take into use.
    private void AddSparePlots()
    {
        for (var c = 0; c < problem.Classes.Length && draft.Plots.Count < FirstPlanSearch.MostPlots; c++)
        {
            if (problem.Classes[c].Count is null && !draft.Plots.Contains(new Column(c, Rotation.None)))
                draft.AddPlot(c);
        }
    }

    private void Adapt(bool wasValid)
    {
        var (rows, conflicts) = draft.Weights;
        WorkClock.Spend(Effort.Step * (rows.Length + conflicts.Length));
        double Next(double weight, bool isBroken, double unit)
        {
            if (isBroken)
                weight *= 1 + (Swing * random.NextDouble());
            else if (wasValid)
                weight *= 1 - (Swing * random.NextDouble());
            return Math.Clamp(weight, LeastWeight * unit, MostWeight * unit);
        }

        for (var row = 0; row < rows.Length; row++)
            rows[row] = Next(rows[row], problem.IsBroken(row, draft.Activities[row]), stake / problem.RowScales[row]);
        for (var row = 0; row < conflicts.Length; row++)
            conflicts[row] = Next(conflicts[row], draft.Loads[row] > 1, stake);
    }
}
