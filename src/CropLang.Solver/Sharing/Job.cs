using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Sharing;

/// <summary>All that a worker needs in order to work on a problem.</summary>
internal sealed record Job(Problem Problem, Scoreboard Board, KernelSet Kernels, Budget Budget, int Threads, int Seed)
{
    /// <summary>Who is at work, and so gets the credit.</summary>
    public string Name { get; init; } = "";

    /// <summary>What the user asked for. The budget, threads and seed of this job stand above those.</summary>
    public SolveOptions Options { get; init; } = new();

    /// <summary>The model, if the problem is the whole of it and no restriction or relaxation.</summary>
    public CropModel? Source { get; init; }

    public Pricer NewPricer() => new(Problem, Kernels);

    /// <summary>One whose rotations also keep the waits outside the graph, where that is quick to see to.</summary>
    public Pricer NewStrictPricer() =>
        new(Problem, Kernels) { Waits = WaitSearch.AppliesTo(Problem) ? new WaitSearch(Problem) : null };

    public Random NewRandom() => new(Seed);

    /// <summary>True if the proposal is a solution.</summary>
    public bool Offer(Proposal proposal) => Board.Offer(proposal, Name);

    public bool Offer(IReadOnlyList<Column> columns) => Offer(new Proposal(columns));

    public void Raise(Bound bound) => Board.Raise(bound, Name);

    /// <summary>Posts a bound from a search that has passed over the plans that do not beat the best.</summary>
    public void RaiseAmongBetter(Bound bound) => Raise(Bound.Min(bound, Problem.Costs.NotBelow(Board.BestCost)));

    /// <summary>Whether a size is beyond a threshold at which a worker changes its method.</summary>
    public bool IsLarge(long size, long threshold) => size > threshold || Options.TakesAllForLarge;

    /// <summary>
    /// How far a cost lies under the best plan's. Without a plan, what the plots have at stake stands in.
    /// </summary>
    public double GapAt(double cost) => Math.Min(Board.BestCost - cost, Problem.Stakes.Sum() + Problem.Costs.Smallest);

    /// <summary>Each plot on its own: a first bound, and the optimum if nothing links the plots.</summary>
    public void SolveApart()
    {
        var apart = new Lagrangian(Problem, NewPricer()).Evaluate(Multipliers.Zero(Problem));
        Raise(apart.Bound);
        Offer([.. Problem.Classes.SelectMany((plots, c) =>
            Enumerable.Repeat(new Column(c, apart.Rotations[c].Rotation ?? Rotation.None), plots.Count ?? 0))]);
    }

    /// <summary>Solves another problem, such as a restriction of this one, and returns its scoreboard.</summary>
    public Scoreboard Solve(Problem other, Budget budget, Action<Job> method, Action<Scoreboard>? onChange = null)
    {
        // Not disposed: a thread that HiGHS still holds may ask for its token later.
        var stop = new CancellationTokenSource();
        using var link = budget.Token.Register(stop.Cancel);
        var board = new Scoreboard(other, 0, stop, onChange);
        var own = budget with { Token = stop.Token };
        method(this with { Problem = other, Source = null, Board = board, Budget = own });
        board.Close();
        return board;
    }
}
