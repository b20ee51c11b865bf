using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>Finds any plan at all, with every plot at its disposal and more where there may be any number.</summary>
internal sealed class FirstPlanSearch
{
    /// <summary>Enough for a first plan wherever one is easy to find.</summary>
    public const int FewRounds = 50;

    /// <summary>A draft grows to no more plots than this.</summary>
    public const int MostPlots = 200_000;

    private readonly Job job;
    private readonly Draft draft;
    private readonly Repair repair;
    private int round;

    public FirstPlanSearch(Job job)
    {
        var random = job.NewRandom();
        (this.job, draft) = (job, new Draft(job.Problem));
        repair = new Repair(job.Problem, draft, new BestResponse(job, draft, random), random);
        repair.ResetWeights();
        draft.Load(job.Board.Hint.Columns);
    }

    public void Run(Budget budget, int rounds = int.MaxValue)
    {
        var unlimited = Enumerable.Range(0, job.Problem.Classes.Length).Where(c => job.Problem.Classes[c].Count is null).ToList();
        while (job.Board.Best is null && !budget.IsSpent && rounds-- > 0)
        {
            if (repair.Run([.. Enumerable.Range(0, draft.Plots.Count)], unlimited.Count > 0 ? 1 : 20, budget) && job.Offer(draft.Columns()))
                return;

            // More plots help only while those there are have all found a use.
            var spare = draft.Plots.Count(column => column.Rotation.Moves.Length == 0);
            foreach (var c in unlimited.Where(_ => spare < 4 && draft.Plots.Count < MostPlots).SelectMany(c => Enumerable.Repeat(c, 1 + (draft.Plots.Count / 2))).ToList())
                draft.AddPlot(c);
            if (++round % 200 == 0)
            {
                draft.Load([]);
                repair.ResetWeights();
            }
        }
    }
}
