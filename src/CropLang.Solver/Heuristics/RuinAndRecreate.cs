using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// For conflicts between neighbours: clears a few plots that lie together, and fills them again one by one by pricing.
/// The multipliers tell each plot what its neighbours that are still empty would like it to leave free.
/// </summary>
internal sealed class RuinAndRecreate
{
    private const int LargestCluster = 6;

    // A sweep is as many rebuilds as there are plots.
    private const int FewestSweeps = 10;
    private const int MostSweeps = 320;
    private const int SweepsBetweenDeals = 10;

    // The temperature as a share of a plot's stake at the start of the longest cycle, and the share of that left at its end.
    private const double Hot = 0.4;
    private const double Cooling = 0.05;

    // The multipliers are scaled by a random factor up to this.
    private const double MostTrust = 1.3;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Random random;
    private readonly Draft draft;
    private readonly BestResponse response;
    private readonly bool[] isEmpty;
    private int[] plotOf = [];
    private Multipliers? guide;
    private double trust;
    private double heat;
    private int sweeps;
    private int step;

    public RuinAndRecreate(Job job, Random random)
    {
        (this.job, problem, this.random, draft) = (job, job.Problem, random, new Draft(job.Problem));
        response = new BestResponse(job, draft, random) { Guide = AddGuide };
        isEmpty = new bool[problem.Classes.Length];

        // Heavy enough that no gain makes up for breaking anything.
        var heavy = 4.0 * problem.Model.Periods * Math.Max(problem.Stakes.Max(), 1e-6);
        Array.Fill(draft.Weights.Conflicts, heavy);
        for (var row = 0; row < problem.Lower.Length; row++)
            draft.Weights.Rows[row] = heavy / problem.RowScales[row];
    }

    /// <summary>Now and then deals out the rotations that have turned up.</summary>
    public PoolDealer? Dealer { get; init; }

    public static RuinAndRecreate WithDealer(Job job)
    {
        var random = job.NewRandom();
        return new RuinAndRecreate(job, random) { Dealer = new PoolDealer(job, random) };
    }

    /// <summary>Anneals in cycles of growing length, each from the best plan.</summary>
    public void Run(Budget budget)
    {
        var centres = problem.Conflicts.Plots;
        while (!budget.IsSpent && centres.Length > 0 && job.Board.Best is { } best)
        {
            if (step == sweeps * centres.Length)
            {
                Load(best);
                (step, sweeps) = (0, Math.Clamp(sweeps * 2, FewestSweeps, MostSweeps));
            }

            // The first cycles only descend.
            var hot = Hot * sweeps / MostSweeps;
            (guide, heat) = (job.Board.Multipliers, hot * Math.Pow(Cooling, (double)++step / (sweeps * centres.Length)));
            Rebuild(Cluster(centres[random.Next(centres.Length)], random.Next(50) == 0 ? Math.Min(centres.Length, 40) : 1 + random.Next(LargestCluster)));
            if (step % (SweepsBetweenDeals * centres.Length) == 0 && Dealer?.Deal(draft.Plots, budget) is { } dealt)
                Try(dealt);
            if (draft.Cost <= problem.Costs.Below(job.Board.BestCost) + (1e-9 * Math.Abs(draft.Cost)))
                job.Offer(draft.Columns());
        }
    }

    // The dealer knows nothing of the rows.
    private void Try(Column[] columns)
    {
        var (costBefore, before) = (draft.Cost, Array.ConvertAll(columns, column => draft.Plots[plotOf[column.Class]]));
        Array.ForEach(columns, column => draft.Set(plotOf[column.Class], column.Rotation));
        if (draft.Broken > 0 || draft.Cost > costBefore)
            Array.ForEach(before, column => draft.Set(plotOf[column.Class], column.Rotation));
    }

    private void Load(Solution solution)
    {
        draft.Load(solution.Columns);
        plotOf = new int[isEmpty.Length];
        foreach (var (plot, column) in draft.Plots.Index())
            plotOf[column.Class] = plot;
    }

    private List<int> Cluster(int centre, int size)
    {
        List<int> cluster = [centre];
        for (var tries = 0; cluster.Count < size && tries < 6 * size; tries++)
        {
            var beside = problem.Conflicts.Neighbours[cluster[random.Next(cluster.Count)]];
            if (beside[random.Next(beside.Length)] is var next && !cluster.Contains(next))
                cluster.Add(next);
        }

        return cluster;
    }

    private void Rebuild(List<int> cluster)
    {
        var (costBefore, disorder) = (draft.Cost, 2 * random.NextDouble());
        Rotation[] before = [.. cluster.Select(c => draft.Plots[plotOf[c]].Rotation)];
        foreach (var c in cluster)
        {
            draft.Set(plotOf[c], Rotation.None);
            isEmpty[c] = true;
        }

        trust = MostTrust * random.NextDouble();
        int[] order = [.. cluster.OrderByDescending(c => Math.Log(problem.Stakes[c] + 1e-9) + (disorder * 2 * random.NextDouble()))];
        foreach (var c in order)
        {
            isEmpty[c] = false;
            draft.Set(plotOf[c], response.ForEmpty(plotOf[c]) ?? before[cluster.IndexOf(c)]);
        }

        // The earlier plots may take up what the later ones left after all.
        foreach (var c in order.SkipLast(1))
            response.Improve(plotOf[c]);

        var temperature = heat * cluster.Average(c => problem.Stakes[c]);
        if (draft.Broken == 0 && draft.Cost <= costBefore - (temperature * Math.Log(1 - random.NextDouble())))
            return;
        foreach (var (c, rotation) in cluster.Zip(before))
            draft.Set(plotOf[c], rotation);
    }

    private void AddGuide(int plotClass, OccupancyPrices occupancy)
    {
        var periods = problem.Model.Periods;
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            var waiting = 0.0;
            foreach (var occupant in problem.Model.Conflicts[conflict].Occupants)
                waiting = Math.Max(waiting, isEmpty[occupant.Class] ? problem.Stakes[occupant.Class] : 0);
            if (waiting == 0)
                continue;

            var target = occupancy.Of(channel);
            WorkClock.Spend(Effort.Number * 2 * periods);
            var (factor, jitter, turn) = (trust * (0.7 + (0.6 * random.NextDouble())), waiting * random.NextDouble() / periods, random.Next(periods));
            for (var t = 0; t < periods; t++)
                target[t] += (guide is null ? 0 : factor * guide.Conflicts[(conflict * periods) + t]) + (jitter * Math.Abs(t - turn) / periods);
        }
    }
}
