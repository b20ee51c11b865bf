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
    // Small clusters are quick to rebuild. A rare wide one can leave a pattern that small ones only restore.
    private const int LargestCluster = 6;
    private const int WideCluster = 40;
    private const int WideOneIn = 50;

    // A cluster may have no more neighbours to take, so it stops growing after so many draws for each plot.
    private const int DrawsForPlot = 6;

    // A sweep is as many rebuilds as there are plots. Short cycles give a good plan soon, and long ones a better one.
    private const int FewestSweeps = 10;
    private const int MostSweeps = 320;

    // A deal is dear, and pays only once new rotations have turned up.
    private const int SweepsBetweenDeals = 10;

    // The temperature as a share of a plot's stake at the start of the longest cycle, and the share of that left at its
    // end. A hotter cycle strays further from the best plan, and takes longer to come back.
    private const double Hot = 0.4;
    private const double Cooling = 0.05;

    // Chance keeps a cluster from being rebuilt the same way twice. The multipliers are scaled by up to MostTrust, and
    // again for each conflict. Plots with more at stake choose first, but for a noise on the logarithm of the stake.
    private const double MostTrust = 1.3;
    private const double LeastConflictFactor = 0.7;
    private const double ConflictFactorRange = 0.6;
    private const double MostDisorder = 4;

    // A violation weighs as much as so many stakes in every period, so that no gain makes up for it.
    private const double StakesOfViolation = 4;

    // Where nothing is at stake, violations must still weigh something, and logarithms stay finite.
    private const double LeastStakeOfViolation = 1e-6;
    private const double LeastStake = 1e-9;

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
        this.job = job;
        this.random = random;
        problem = job.Problem;
        draft = new Draft(problem);
        response = new BestResponse(job, draft, random) { Guide = AddGuide };
        isEmpty = new bool[problem.Classes.Length];

        var heavy = StakesOfViolation * problem.Model.Periods * Math.Max(problem.Stakes.Max(), LeastStakeOfViolation);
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
                step = 0;
                sweeps = Math.Clamp(sweeps * 2, FewestSweeps, MostSweeps);
            }

            step++;
            guide = job.Board.Multipliers;

            // The first cycles only descend.
            var hot = Hot * sweeps / MostSweeps;
            heat = hot * Math.Pow(Cooling, (double)step / (sweeps * centres.Length));
            Rebuild(RandomCluster(centres));
            if (step % (SweepsBetweenDeals * centres.Length) == 0 && Dealer?.Deal(draft.Plots, budget) is { } dealt)
                Try(dealt);
            if (draft.Undercuts(job.Board.BestCost))
                job.Offer(draft.Columns());
        }
    }

    // The dealer knows nothing of the rows.
    private void Try(Column[] columns)
    {
        var costBefore = draft.Cost;
        var before = Array.ConvertAll(columns, column => draft.Plots[plotOf[column.Class]]);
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

    private List<int> RandomCluster(int[] centres)
    {
        List<int> cluster = [centres[random.Next(centres.Length)]];
        var isWide = random.Next(WideOneIn) == 0;
        var size = isWide ? Math.Min(centres.Length, WideCluster) : 1 + random.Next(LargestCluster);
        for (var draws = 0; cluster.Count < size && draws < DrawsForPlot * size; draws++)
        {
            var member = cluster[random.Next(cluster.Count)];
            var beside = problem.Conflicts.Neighbours[member];
            var next = beside[random.Next(beside.Length)];
            if (!cluster.Contains(next))
                cluster.Add(next);
        }

        return cluster;
    }

    private void Rebuild(List<int> cluster)
    {
        var costBefore = draft.Cost;
        var disorder = MostDisorder * random.NextDouble();
        Rotation[] before = [.. cluster.Select(c => draft.Plots[plotOf[c]].Rotation)];
        foreach (var c in cluster)
        {
            draft.Set(plotOf[c], Rotation.None);
            isEmpty[c] = true;
        }

        trust = MostTrust * random.NextDouble();
        double Priority(int c) => Math.Log(problem.Stakes[c] + LeastStake) + (disorder * random.NextDouble());
        int[] order = [.. cluster.OrderByDescending(Priority)];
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
            var waitingStake = 0.0;
            foreach (var occupant in problem.Model.Conflicts[conflict].Occupants)
                waitingStake = Math.Max(waitingStake, isEmpty[occupant.Class] ? problem.Stakes[occupant.Class] : 0);
            if (waitingStake == 0)
                continue;

            var target = occupancy.Of(channel);
            WorkClock.Spend(Effort.Number * 2 * periods);
            var factor = trust * (LeastConflictFactor + (ConflictFactorRange * random.NextDouble()));

            // A slight pull towards a random period breaks ties, and leaves the neighbour its periods in one piece.
            var pull = waitingStake * random.NextDouble() / periods;
            var favoured = random.Next(periods);
            for (var t = 0; t < periods; t++)
            {
                var price = guide is null ? 0 : factor * guide.Conflicts[(conflict * periods) + t];
                target[t] += price + (pull * Math.Abs(t - favoured) / periods);
            }
        }
    }
}
