using System.Collections.Concurrent;
using CropLang.Solver.Branching;
using CropLang.Solver.Clusters;
using CropLang.Solver.Core;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Master;
using CropLang.Solver.Relaxations;

namespace CropLang.Solver.Methods;

/// <summary>What the threads of <c>auto</c> hand each other beside plans and bounds.</summary>
internal sealed class SharedWork
{
    /// <summary>Rotations that fit beside others in some cluster, for the pool of whichever thread takes them first.</summary>
    public ConcurrentQueue<Column> Rotations { get; } = new();

    /// <summary>Null until the root is bounded.</summary>
    public SharedTree? Tree
    {
        get => Volatile.Read(ref field);
        set => Volatile.Write(ref field, value);
    }
}

/// <summary>One thread of <see cref="AutoMethod"/>. A thread that is alone proves and searches in turn.</summary>
internal sealed class AutoWorker(Job job, Strategy strategy, SharedWork shared, bool isAlone)
{
    private const double Turn = 0.25;

    // The root's relaxation ends with a round that raises the bound by less than this share.
    private const double RootGain = 5e-5;

    private readonly SearchPortfolio search = new(job, shared.Rotations);

    // While there is no plan: how long the next check of the layout may take, or 0 for none, and the seconds of search since the last.
    private double checkTurn;
    private double sinceCheck;
    private LayoutCheck? layoutCheck;

    private Deadline Deadline => job.Deadline;

    public void Prove()
    {
        Lagrangian.SolveApart(job);
        if (isAlone)
            FindFirstPlan();
        if (Deadline.HasPassed)
            return;
        if (strategy.UsesMaster)
            PriceAndBranch();
        else
            RelaxAndBranch();
        Improve(Deadline);
    }

    public void Search(bool isFirst)
    {
        if (isFirst && strategy.HasNeighbours)
            FindFirstPlan();
        if (isFirst && strategy is { UsesMaster: true, TriesCompact: true })
        {
            Improve(Deadline.Share(0.2).Within(Math.Min(3, strategy.CompactSize / 2000.0)));
            SolveCompactly(0.25);
        }

        while (!strategy.UsesMaster && shared.Tree is null && !Deadline.HasPassed)
            Improve(Deadline.Within(Turn));
        Branch(searchShare: 0.3);
        Improve(Deadline);
    }

    private void FindFirstPlan()
    {
        checkTurn = strategy.HasNeighbours ? Turn / 2 : 0;
        Improve(Deadline.Share(0.1).Within(0.05));
        if (strategy.HasNeighbours && job.Board.Best is null)
            Improve(Deadline.Share(0.2).Within(Turn));
        if (strategy.HasNeighbours && !Deadline.HasPassed)
            ColourQuotient.Search(job, Deadline.Share(0.1).Within(1));
    }

    // For as long as there is no plan, a third of the time goes to showing that the layout has none.
    private void Improve(Deadline until)
    {
        while (checkTurn > 0 && job.Board.Best is null && !until.HasPassed)
        {
            var start = Deadline.Now;
            search.Run(until.Within((2 * checkTurn) - sinceCheck));
            sinceCheck += Deadline.Now - start;
            if (sinceCheck >= 2 * checkTurn && job.Board.Best is null)
                (checkTurn, sinceCheck) = ((layoutCheck ??= new LayoutCheck(job)).Run(Deadline.Within(checkTurn)) ? 0 : 3 * checkTurn, 0);
        }

        search.Run(until);
    }

    private void RelaxAndBranch()
    {
        var root = new AugmentedLagrangian(job);
        if (root.SolveRoot(Deadline.Share(isAlone ? 0.3 : 0.6), RootGain))
            shared.Tree = new SharedTree(job.Problem, root);
        SolveClusters();
        Branch(searchShare: isAlone ? 0.3 : 0);
        Improve(Deadline.Share(0.1).Within(isAlone ? 0.5 : 0.05));
        if (strategy.TriesCompact)
            SolveCompactly(isAlone ? 0.7 : 1);
    }

    private void SolveClusters()
    {
        if (!strategy.HasNeighbours || Deadline.HasPassed)
            return;
        using var values = new ValueBound(job, shared.Rotations.Enqueue);
        values.Run(Deadline.Share(0.1).Within(60));
    }

    // The search gets longer turns while it finds better plans, and most of the time while there is none or the tree is far behind the clock.
    private void Branch(double searchShare)
    {
        if (shared.Tree is not { } tree || Deadline.HasPassed)
            return;
        var (branching, firstBound, seconds) = (new LagrangianBranching(job, tree), job.Board.Bound, Deadline.SecondsLeft);
        for (var boost = 1.0; !tree.IsFinished && !Deadline.HasPassed;)
        {
            var (start, before, spent) = (Deadline.Now, job.Board.BestCost, 1 - (Deadline.SecondsLeft / seconds));
            var isHopeless = spent > 0.2 && job.Board.Bound - firstBound < 0.2 * spent * (before - firstBound);
            branching.Run(Deadline.Within(Turn));
            Improve(Deadline.Within(0.005 + ((Deadline.Now - start) * (isHopeless || job.Board.Best is null ? 4 : searchShare * boost))));
            boost = job.Board.BestCost < before ? 8 : Math.Max(1, 0.8 * boost);
        }
    }

    private void PriceAndBranch()
    {
        using var generation = new ColumnGeneration(job) { Smoothing = 0.7 };
        var root = generation.SolveRoot(Deadline.Share(isAlone ? 0.4 : 0.8));
        if (root.Outcome == RelaxationOutcome.Unbounded)
            SolveCompactly(1);
        if (root.Solution?.Rounded(job.Problem) is { } rounded && !job.Board.Offer(rounded) && !job.Problem.CostsOnlyUse)
        {
            var repair = new WeightedSearch(job, new Random(job.Seed));
            repair.Restart(rounded);
            repair.Run(Deadline.Share(0.1).Within(0.002 * job.Problem.Classes.Length));
        }

        if (root.Outcome != RelaxationOutcome.Solved || Deadline.HasPassed)
            return;
        SolveClusters();

        // A tree that keeps growing will not close, and leaves most of its core to the search.
        var tree = new BranchAndPrice(job, generation, new PlotsFirstRule(job.Problem))
        {
            PeriodSearch = job.Problem.CostsOnlyUse ? new PeriodSearch(job) : null,
        };
        while (!tree.IsFinished && !Deadline.HasPassed)
        {
            var start = Deadline.Now;
            tree.Run(Deadline.Within(Turn));
            var isGrowing = tree.OpenCount > 20 && 2 * tree.OpenCount > tree.NodeCount;
            Improve(Deadline.Within((Deadline.Now - start) * (isGrowing ? 3 : isAlone ? 0.5 : 0)));
        }
    }

    private void SolveCompactly(double share)
    {
        if (!Deadline.HasPassed)
            CompactMethod.Solve(job, Deadline.Share(share));
    }
}
