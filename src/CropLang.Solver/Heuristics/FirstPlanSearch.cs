using CropLang.Solver.Core;

namespace CropLang.Solver.Heuristics;

/// <summary>Finds any plan at all, with every plot at its disposal and more where there may be any number.</summary>
internal sealed class FirstPlanSearch : IPlanSearch
{
    private const int MostPlots = 200_000;

    private readonly Job job;
    private readonly Draft draft;
    private readonly Repair repair;
    private int round;

    public FirstPlanSearch(Job job, Random random)
    {
        (this.job, draft) = (job, new Draft(job.Problem));
        repair = new Repair(job.Problem, draft, new BestResponse(job, draft, random), random);
        repair.ResetWeights();
        draft.Load(job.Board.Hint);
    }

    public void Run(Deadline deadline) => Run(deadline, int.MaxValue);

    public void Run(Deadline deadline, int rounds)
    {
        var unlimited = Enumerable.Range(0, job.Problem.Classes.Length).Where(c => job.Problem.Classes[c].Count is null).ToList();
        while (job.Board.Best is null && !deadline.HasPassed && rounds-- > 0)
        {
            if (repair.Run([.. Enumerable.Range(0, draft.Plots.Count)], unlimited.Count > 0 ? 1 : 20, deadline) && job.Board.Offer(draft.Columns()))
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
