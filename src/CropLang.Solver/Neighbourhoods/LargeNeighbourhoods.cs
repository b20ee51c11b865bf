using CropLang.Compiler.Lowering;
using CropLang.Solver.Compact;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Neighbourhoods;

/// <summary>
/// Frees a part of the best plan, holds the rest, and hands that to HiGHS. Each kind of part is drawn by what it has
/// lately gained for its work, and grows while it is solved in time.
/// </summary>
internal sealed class LargeNeighbourhoods
{
    // More work solves larger parts, but fewer of them.
    private const double WorkForPart = 0.6;

    // In arcs. A size shrinks faster than it grows, so it settles where two parts in three are solved.
    private const double FirstSize = 2_000;
    private const double Growth = 1.3;
    private const double Shrinkage = 0.6;

    // A kind's gains and work fade by this factor with each of its turns.
    private const double Memory = 0.8;

    // This share of the draws ignores the gains, so that no kind is forgotten.
    private const double Exploration = 0.3;

    // Every plot is written into each program, so beyond so many arcs in all the writing takes longer than the solving.
    private const long MostArcs = 5_000_000;

    private readonly Job job;
    private readonly Random random;
    private readonly Kind[] kinds;

    public LargeNeighbourhoods(Job job)
    {
        this.job = job;
        random = job.NewRandom();
        kinds = [.. new NeighbourhoodDrawer(job, random).Kinds.Select(draw => new Kind(draw))];
    }

    /// <summary>HiGHS's strength is in the rows.</summary>
    public static bool PaysOn(Problem problem) =>
        problem.Rows.Length > 0
        && problem.Classes.Sum(plots => (long)plots.Count!.Value * plots.Graph.Arcs.Length) <= MostArcs;

    public void Run(Budget budget)
    {
        while (!budget.IsSpent && job.Board.Best is { } best)
        {
            var kind = Choose();
            var began = Budget.Now;
            var held = new Holding(job.Problem, best);
            WorkClock.Spend(Effort.Item * 10 * held.Plots.Length);
            if (kind.Draw(held) is not { } neighbourhood)
                continue;
            var (gain, isSolved) = Solve(held, neighbourhood, kind.Size, budget.Within(WorkForPart));
            kind.Size = Math.Clamp(kind.Size * (isSolved ? Growth : Shrinkage), 1, MostArcs);
            kind.Gain = (Memory * kind.Gain) + gain;
            kind.Work = (Memory * kind.Work) + Budget.Now - began;
        }
    }

    // Holds the trees on the cells that are not free.
    private static void HoldTrees(CompactModel model, Holding held, Problem part, HashSet<int> free)
    {
        var standing = held.Plan.Trees.ToHashSet();
        foreach (var (site, column) in model.Layout?.SiteColumns.Index() ?? [])
        {
            var count = standing.Contains(site) ? 1 : 0;
            if (!free.Contains(part.Layout.Sites[site].Cell))
                model.Program.Entries.Add(new MatrixEntry(column, model.Program.AddRow(count, count), 1));
        }
    }

    private Kind Choose()
    {
        static double Rate(Kind kind) => kind.Gain > 0 ? kind.Gain / kind.Work : 0;
        var mark = random.NextDouble() * kinds.Sum(Rate);
        if (mark == 0 || random.NextDouble() < Exploration)
            return kinds[random.Next(kinds.Length)];
        return kinds.Where((_, k) => kinds.Take(k + 1).Sum(Rate) >= mark).First();
    }

    // As many as have so many free arcs together, and at least one.
    private HashSet<int> PlotsWithin(Holding held, Neighbourhood neighbourhood, double size)
    {
        var plots = new HashSet<int>();
        foreach (var plot in neighbourhood.Plots.TakeWhile(_ => size > 0))
        {
            var graph = job.Problem.Classes[held.Plots[plot].Classes[0]].Graph;
            var free = graph.Moves.Count(move => neighbourhood.IsFree(plot, move));
            size -= (double)free * graph.Arcs.Length / Math.Max(1, graph.Moves.Length);
            WorkClock.Spend(Effort.Step * 2 * graph.Moves.Length);
            plots.Add(plot);
        }

        return plots;
    }

    private (double Gain, bool IsSolved) Solve(Holding held, Neighbourhood neighbourhood, double size, Budget budget)
    {
        var plots = PlotsWithin(held, neighbourhood, size);
        var (part, origins) = held.Around((plot, move) => plots.Contains(plot) && neighbourhood.IsFree(plot, move));
        var model = new CompactModel(part, budget.Token);
        HoldTrees(model, held, part, neighbourhood.FreesTrees ? plots : []);

        var board = (job with { Seed = random.Next() }).Solve(part, budget, own =>
        {
            own.Offer(held.InCopies());
            CompactSolver.Solve(own, model, own.Board.Best);
        });
        if (board.Best is not { } found || found.Cost > job.Problem.Costs.Below(held.Plan.Cost))
            return (0, board.IsOptimal);
        var columns = found.Columns.Select(column => column with { Class = origins[column.Class] });
        return (job.Offer(new Proposal([.. columns], found.Trees)) ? held.Plan.Cost - found.Cost : 0, board.IsOptimal);
    }

    private sealed class Kind(Func<Holding, Neighbourhood?> draw)
    {
        public Func<Holding, Neighbourhood?> Draw => draw;

        public double Size { get; set; } = FirstSize;

        public double Gain { get; set; }

        public double Work { get; set; }
    }
}
