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

    // The passes of a round. Where plots can be added, that helps sooner than more passes.
    private const int PassesWithFixedPlots = 20;
    private const int PassesWithUnlimitedPlots = 1;

    // With so many plots still empty, more would only slow each pass.
    private const int EnoughSpare = 4;

    // Weights that have risen for long can trap a draft, but a restart forgets what they have learnt.
    private const int RoundsBetweenRestarts = 200;

    private readonly Job job;
    private readonly Draft draft;
    private readonly Repair repair;
    private readonly int[] unlimited;
    private int failedRounds;

    public FirstPlanSearch(Job job)
    {
        var random = job.NewRandom();
        this.job = job;
        var classes = job.Problem.Classes;
        unlimited = [.. Enumerable.Range(0, classes.Length).Where(c => classes[c].Count is null)];
        draft = new Draft(job.Problem);
        repair = new Repair(job.Problem, draft, new BestResponse(job, draft, random), random);
        repair.ResetWeights();
        draft.Load(job.Board.Hint.Columns);
    }

    public void Run(Budget budget, int rounds = int.MaxValue)
    {
        var passes = unlimited.Length > 0 ? PassesWithUnlimitedPlots : PassesWithFixedPlots;
        for (var round = 0; job.Board.Best is null && !budget.IsSpent && round < rounds; round++)
        {
            int[] plots = [.. Enumerable.Range(0, draft.Plots.Count)];
            if (repair.Run(plots, passes, budget) && job.Offer(draft.Columns()))
                return;

            AddPlots();
            failedRounds++;
            if (failedRounds % RoundsBetweenRestarts == 0)
            {
                draft.Load([]);
                repair.ResetWeights();
            }
        }
    }

    // Each unlimited class gets half as many again as the draft has, so a few rounds reach any size.
    private void AddPlots()
    {
        var spare = draft.Plots.Count(column => column.Rotation.Moves.Length == 0);
        if (spare >= EnoughSpare || draft.Plots.Count >= MostPlots)
            return;
        var added = 1 + (draft.Plots.Count / 2);
        foreach (var c in unlimited.SelectMany(c => Enumerable.Repeat(c, added)))
            draft.AddPlot(c);
    }
}
