using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Annealing;

/// <summary>
/// Simulated annealing on single plantings, and on trees with the crops around them. A whole rotation is too large a
/// step where neighbours and rows both bind. It offers each plan that is the best so far.
/// </summary>
internal sealed class Annealer
{
    // A run ends at this share of the temperature at which it began, and spends its last part taking only what gains.
    private const double Cooling = 0.08;
    private const double QuenchShare = 0.02;

    // The weights keep each row broken for about this share of the time, at the start of a run and at its end.
    private const double FirstBrokenShare = 0.2;
    private const double LastBrokenShare = 0.002;

    // After a batch a weight changes by this much over the root of the batches in the run, so long runs are steadier.
    private const double Swing = 0.6;
    private const double MostSwing = 0.3;
    private const int LeastBatch = 200;

    // Of the changes, this share goes to the rows that are broken, which few random ones would touch.
    private const double FocusShare = 0.3;

    // While there is no plan, most do. Their weights then rise every few changes, unless there are so many rows that
    // reading them would take longer than the changes.
    private const double MendingFocusShare = 0.9;
    private const int MendingBatch = 30;
    private const int RowsForChange = 10;

    // An offer waits until the search has worked so many times as long as the last one took.
    private const double WorkBetweenOffers = 20;

    // A plan has set once this share of its plantings outlasts one of so many stages of a run.
    private const double SetLikeness = 0.25;
    private const int Stages = 16;

    // The stake is read from about so many classes.
    private const int SampledClasses = 32;

    // The work of drawing and rating a change, apart from its terms and its path.
    private const double EffortOfChange = 30 * Effort.Step;

    private readonly Job job;
    private readonly Dice dice;
    private readonly FieldBuilder builder;
    private readonly Field field;
    private readonly PlantingChanges changes;
    private readonly Refill refill;
    private readonly (ChangeKind Kind, bool Refills)[] mix;
    private double costToBeat = double.PositiveInfinity;
    private double nextOffer;
    private double focusShare = FocusShare;

    public Annealer(Job job)
    {
        this.job = job;
        dice = new Dice(job.Seed);
        Stake = StakeOf(job.Problem);
        builder = new FieldBuilder(job, dice, Stake);
        field = builder.Field;
        changes = new PlantingChanges(job.Problem, field, dice);
        refill = new Refill(job.Problem, field, dice);
        mix = ChangeMix.For(job.Problem);
    }

    /// <summary>What a typical planting costs or gains: the unit of temperature.</summary>
    public double Stake { get; }

    /// <summary>Fallow is only what is left between plantings here, so it must be free to lie anywhere.</summary>
    public static bool AppliesTo(Problem problem) =>
        !problem.HasUnlimitedClass && !problem.Conflicts.ConcernFallow && Tables.Fit(problem);

    /// <inheritdoc cref="FieldBuilder.Load"/>
    public bool Load(Proposal proposal) => builder.Load(proposal);

    /// <inheritdoc cref="RowLedger.Weigh"/>
    public void Weigh(Multipliers prices) => field.Rows.Weigh(prices.Rows);

    /// <summary>The plan as it stands, which may break rows.</summary>
    public Proposal Read() => new(field.Columns(), [.. builder.Grove?.Trees ?? []]);

    /// <summary>Cools a plan that has been loaded, and tells the temperature at which it set.</summary>
    /// <param name="hot">The temperature at which a whole run begins.</param>
    /// <param name="from">The share of a whole run to leave out, for a plan that is to keep its shape.</param>
    /// <param name="work">What the rest of the run takes.</param>
    /// <param name="budget">When to stop in any case.</param>
    public double Cool(double hot, double from, double work, Budget budget)
    {
        var start = Budget.Now;
        var batch = Math.Max(LeastBatch, 2 * job.Problem.Rows.Length);
        var course = new List<(double Temperature, double Likeness)>();
        var likeness = new Likeness(field);
        double Progress() => from + ((1 - from) * (Budget.Now - start) / work);
        for (var progress = from; progress < 1 && !budget.IsSpent; progress = Progress())
        {
            var before = Budget.Now;
            var temperature = hot * Math.Pow(Cooling, progress);
            costToBeat = Math.Min(costToBeat, job.Problem.Costs.Below(job.Board.BestCost));
            RunBatch(batch, progress > 1 - QuenchShare ? 0 : temperature);
            if (course.Count < Stages * (progress - from))
                course.Add((temperature, likeness.Measure()));

            var swing = Math.Min(MostSwing, Swing * Math.Sqrt((Budget.Now - before) / work));
            var share = FirstBrokenShare * Math.Pow(LastBrokenShare / FirstBrokenShare, progress);
            field.Rows.Reweigh(Math.Exp(swing * (1 - share)), Math.Exp(-swing * share));
        }

        OfferIfBest();
        var set = course.Zip(course.Skip(1)).Where(stage => stage.Second.Likeness >= SetLikeness);
        return set.Select(stage => stage.First.Temperature).FirstOrDefault(Cooling * hot);
    }

    /// <summary>Seeks any plan at all. The weights that this takes would spoil a good one, and are not kept.</summary>
    public void Mend(double temperature, Budget budget)
    {
        var weights = field.Rows.SaveWeights();
        focusShare = MendingFocusShare;
        while (job.Board.Best is null && !budget.IsSpent)
        {
            RunBatch(Math.Max(MendingBatch, job.Problem.Rows.Length / RowsForChange), temperature);
            field.Rows.Insist();
        }

        focusShare = FocusShare;
        field.Rows.RestoreWeights(weights);
    }

    // A cost that every period has, planted or not, is none of a planting's.
    private static double StakeOf(Problem problem)
    {
        double Mean(PlotClass plots)
        {
            var moves = plots.Graph.Moves;
            var fallow = moves.Zip(plots.Costs).Where(pair => pair.First.IsFallow && double.IsFinite(pair.Second));
            var ofPeriod = fallow.Select(pair => pair.Second).DefaultIfEmpty().Average();
            var costs = plots.Costs.Select((cost, m) => m == plots.Use ? cost : cost - (ofPeriod * moves[m].Duration));
            return costs.Where(cost => cost != 0 && double.IsFinite(cost)).Select(Math.Abs).DefaultIfEmpty().Average();
        }

        var stride = 1 + (problem.Classes.Length / SampledClasses);
        var stake = problem.Classes.Where((_, c) => c % stride == 0).Average(Mean);
        return stake > 0 ? stake : Stakes.Typical(problem);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunBatch(int count, double temperature)
    {
        var mayOffer = Budget.Now >= nextOffer;
        for (var i = 0; i < count; i++)
        {
            if (TryChange(temperature) && mayOffer && OfferIfBest())
                mayOffer = false;
        }

        WorkClock.Spend(EffortOfChange * count);
        refill.CountWork();
        builder.Tables.CountWork();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryChange(double temperature)
    {
        var (kind, refills) = mix[dice.Next(mix.Length)];
        var tolerated = temperature * dice.NextExponential();
        if (kind == ChangeKind.Tree)
            return builder.Grove!.Try(tolerated);

        var broken = field.Rows.LatelyBroken;
        var isFocused = !broken.IsEmpty && dice.NextDouble() < focusShare;
        if (!(isFocused ? changes.DrawFor(broken[dice.Next(broken.Length)], kind) : changes.Draw(kind)))
        {
            field.Undo();
            return false;
        }

        if (refills)
            refill.Run(temperature);
        return field.Settle(tolerated);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool OfferIfBest()
    {
        var isBest = field.Rows.Broken == 0 && field.Cost + field.Rows.Penalty < costToBeat;
        if (isBest)
            Offer();
        return isBest;
    }

    private void Offer()
    {
        var before = Budget.Now;
        if (job.Offer(Read()))
            costToBeat = job.Problem.Costs.Below(field.Cost + field.Rows.Penalty);
        nextOffer = Budget.Now + (WorkBetweenOffers * (Budget.Now - before));
    }
}
