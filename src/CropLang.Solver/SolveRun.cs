using System.Diagnostics;
using System.Globalization;
using System.Runtime.ExceptionServices;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Plans;
using CropLang.Solver.Heuristics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Portfolio;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver;

/// <summary>
/// One call of the solver. It runs a method on a thread of its own, reports progress, and has the final plan verified.
/// It alone reads the wall clock, to end the search at the time limit.
/// </summary>
internal sealed class SolveRun(CropModel model, SolveOptions options, IProgress<SolveProgress>? progress)
{
    // The share of the run that may go to finding crops for the trees of a start plan, and the most work.
    private const double StartShare = 0.2;
    private const double MostForStart = 10;

    private const int StackBytes = 16 << 20;

    // HiGHS cannot be interrupted everywhere. Past this, its thread is left to end by itself.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongGrace = TimeSpan.FromMilliseconds(400);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock verifier = new();

    /// <summary>The work of the search, once it has ended.</summary>
    public double Work { get; private set; }

    /// <exception cref="ModelException">The objective has no limit.</exception>
    public SolveResult Solve(Action<Job> method, CancellationToken cancellation)
    {
        // Not disposed: a thread that HiGHS still holds may ask for its token later.
        var stop = new CancellationTokenSource();
        var problem = ProblemOf(model.Lowered);
        var board = new Scoreboard(problem, options.Gap, stop, Report);
        var kernels = new KernelSet(model.Lowered.Graphs) { Supplier = set => Supply(set, stop.Token) };
        var job = new Job(problem, board, kernels, NewBudget(stop.Token), options.Threads, options.Seed)
        {
            Name = options.Method,
            Options = options,
            Source = model,
        };
        if (problem.Rows.Any(row => row.IsUnmeetable))
            job.Raise(Bound.Infeasible);
        else if (options.Start is { } start)
            OfferStart(job with { Name = "start" }, start);

        using var link = cancellation.Register(stop.Cancel);
        RunUntilStopped(() => Search(job, method), board, stop.Token);
        if (board.IsUnbounded)
            throw new ModelException(SizeErrors.Unbounded(model.Bound.Objective!.Location));
        var hasNeverPriced = kernels.Name == "interpreted" && options.Pricing == PricingMode.Generated;
        return ResultOf(board, hasNeverPriced ? "none" : kernels.Name);
    }

    // Drops the last digits, which are the noise of adding binary fractions.
    private static double Tidy(double value) =>
        double.Parse(value.ToString("G13", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;

    // The verifier's cost differs from ours by the rounding of the plan's own sums. In a proof, the gap carries over.
    private static double BoundBeside(double verifiedCost, Scoreboard board)
    {
        if (!board.IsOptimal)
            return Math.Min(board.Bound.Safe, verifiedCost);
        var gap = board.BestCost - board.Bound.Safe;
        var isNoise = gap <= Tolerances.Disagreement * Tolerances.Noise * Math.Abs(verifiedCost);
        var isRounding = isNoise || gap > Tolerances.ProofGap * Math.Abs(verifiedCost);
        return isRounding ? verifiedCost : verifiedCost - gap;
    }

    // For a thread whose work clock is new.
    private Budget NewBudget(CancellationToken token) => new(options.WorkLimit ?? double.PositiveInfinity, token)
    {
        Horizon = options.ExpectedWork,
        TimeLimit = (long)(Stopwatch.GetTimestamp() + (options.TimeLimit.TotalSeconds * Stopwatch.Frequency)),
    };

    private Problem ProblemOf(LoweredModel lowered) => new(lowered, hasAllCosts: !lowered.IsRelaxation)
    {
        Referee = proposal =>
        {
            lock (verifier)
                return ToCost(Verify(lowered, proposal).Verification.Objective);
        },
    };

    private void OfferStart(Job job, Plan start)
    {
        if (!model.Lowered.IsRelaxation)
        {
            job.Board.Hint = StartPlan.Read(job, model.Bound, start);
            job.Offer(job.Board.Hint);
            return;
        }

        var room = ProblemOf(SparePlots.RoomFor(model, start));
        var reader = job with { Problem = room, Kernels = new KernelSet(room.Model.Graphs) };
        if (Evaluator.Check(room, StartPlan.Read(reader, model.Bound, start)) is { } solution)
            job.Board.Adopt(solution, job.Name);
    }

    private void Search(Job job, Action<Job> method)
    {
        job.Kernels.Prepare();
        if (job.Budget.IsSpent)
            return;
        if (model.Lowered.IsRelaxation)
        {
            new SparePlots(job, part => method(WithStart(part)), ProblemOf).Run();
            return;
        }

        if (options.Start is not null && job.Problem.HasTrees && job.Board.Best is null)
            Workers.CropsOf(job).Solve(job, job.Board.Hint.Trees, job.Budget.Share(StartShare).Within(MostForStart));
        method(job);
    }

    private Job WithStart(Job part)
    {
        if (options.Start is { } start)
        {
            part.Board.Hint = StartPlan.Read(part, model.Bound, start);
            part.Offer(part.Board.Hint);
        }

        return part;
    }

    private void RunUntilStopped(Action search, Scoreboard board, CancellationToken stopped)
    {
        ExceptionDispatchInfo? failure = null;
        void Run()
        {
            try
            {
                search();
            }
            catch (Exception error)
            {
                failure = error is OperationCanceledException ? null : ExceptionDispatchInfo.Capture(error);
            }

            Work = Budget.Now;
            board.Close();
        }

        var thread = new Thread(Run, StackBytes) { IsBackground = true };
        if (clock.Elapsed < options.TimeLimit)
            thread.Start();
        while (clock.Elapsed < options.TimeLimit && !stopped.IsCancellationRequested)
        {
            var left = options.TimeLimit - clock.Elapsed;
            stopped.WaitHandle.WaitOne((int)Math.Clamp(left.TotalMilliseconds, 1, int.MaxValue));
        }

        board.Close();
        if (thread.IsAlive)
            thread.Join(clock.Elapsed < options.TimeLimit ? LongGrace : Grace);
        failure?.Throw();
    }

    // Starts on the generated kernels, and waits for them if no others may be used.
    private void Supply(KernelSet kernels, CancellationToken cancellation)
    {
        if (options.Pricing == PricingMode.Interpreted || options.Method == "compact")
            return;
        var isDemanded = options.Pricing == PricingMode.Generated;
        var generation = Task.Factory.StartNew(
            () => kernels.Generate(KernelCache.Default, isPatient: !isDemanded, cancellation),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        if (isDemanded)
            generation.WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    private void Report(Scoreboard board) => progress?.Report(
        new SolveProgress(ToObjective(board.BestCost), ToObjective(board.Bound.Safe), clock.Elapsed)
        {
            FoundBy = board.Finder,
        });

    private SolveResult ResultOf(Scoreboard board, string pricing)
    {
        var bound = ToObjective(board.Bound.Safe);
        var result = new SolveResult(SolveStatus.Unknown, null, null, bound, options.Method, pricing, clock.Elapsed)
        {
            Kept = KeptPart.In(model.Bound),
        };
        if (board.Best is not { } best)
            return board.IsInfeasible ? result with { Status = SolveStatus.Infeasible } : result;

        var (plan, verification) = Verify(best.Model, best);
        var cost = AgreedCost(best, verification);

        return result with
        {
            Status = board.IsOptimal ? SolveStatus.Optimal : SolveStatus.Feasible,
            Plan = plan,
            Objective = ToObjective(cost),
            Bound = ToObjective(BoundBeside(cost, board)),
            Breaches = verification.Breaches,
            Elapsed = clock.Elapsed,
        };
    }

    private double AgreedCost(Solution best, Verification verification)
    {
        if (ToCost(verification.Objective) is not { } cost)
        {
            var violation = verification.Violations[0].Diagnostic.Message;
            throw new InvalidOperationException($"The solver's plan fails the verifier: {violation}");
        }

        if (Math.Abs(cost - best.Cost) > Tolerances.Disagreement * (best.Error + (Tolerances.Noise * Math.Abs(cost))))
            throw new InvalidOperationException($"The solver values its plan at {best.Cost}, the verifier at {cost}.");
        return cost;
    }

    private (Plan Plan, Verification Verification) Verify(LoweredModel lowered, Proposal proposal)
    {
        var plan = PlanBuilder.Build(model.Bound, lowered, proposal);
        WorkClock.Spend(Effort.Item * 50 * proposal.Columns.Sum(column => column.Rotation.Moves.Length + 1.0));
        return (plan, PlanVerifier.Verify(model, plan));
    }

    private double? ToCost(double? objective) => model.Bound.Objective is { Maximize: true } ? -objective : objective;

    private double? ToObjective(double cost) => double.IsFinite(cost) ? Tidy(ToCost(cost)!.Value) : null;
}
