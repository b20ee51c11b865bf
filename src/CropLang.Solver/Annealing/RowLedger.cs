using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>
/// The rows under annealing. A preference costs what the model says. Any other row may be broken at a weight, which
/// rises while it is and falls while it is not.
/// </summary>
internal sealed class RowLedger
{
    // A row that is broken by a little costs this share of its largest term too, or the search settles just outside.
    private const double ChargeShare = 0.2;

    // A weight stays within these multiples of its first, so that it can come back soon.
    private const double LeastWeight = 1e-3;
    private const double MostWeight = 1e4;

    // Nor does it fall below this share of what it took to mend its row. Some rows can only be met together in a few
    // ways, and a search that gives one up when it is cold pays dearly for finding another.
    private const double KeptShare = 0.25;

    // Given a price, a weight starts at this multiple of it, and this share of its first on top.
    private const double PriceMargin = 1.5;
    private const double UnpricedShare = 0.3;

    private readonly State[] states;
    private readonly double[] firstWeights;
    private readonly double[] leastWeights;
    private readonly int[] touched;
    private readonly int[] broken;
    private int touchedCount;
    private int listedCount;
    private long termsRead;

    /// <param name="problem">The problem.</param>
    /// <param name="stake">What missing a row by its largest term costs at first.</param>
    public RowLedger(Problem problem, double stake)
    {
        firstWeights = [.. problem.RowScales.Select(scale => stake / scale)];
        leastWeights = [.. firstWeights.Select(weight => LeastWeight * weight)];
        State StateOf(Row row, int r) => new()
        {
            Lower = row.Lower - row.Tolerance,
            Upper = row.Upper + row.Tolerance,
            IsSoft = problem.IsSoft(r),
            Weight = problem.IsSoft(r) ? row.Weight : firstWeights[r],
            Charge = problem.IsSoft(r) ? 0 : ChargeShare * problem.RowScales[r],
            Step = problem.IsSoft(r) ? row.Step : 0,
        };

        states = [.. problem.Rows.Select(StateOf)];
        touched = new int[states.Length + 1];
        broken = new int[states.Length];
    }

    /// <summary>How many rows that must hold do not.</summary>
    public int Broken { get; private set; }

    /// <summary>Those that did not when the weights last changed.</summary>
    public ReadOnlySpan<int> LatelyBroken => broken.AsSpan(0, listedCount);

    /// <summary>What all the rows cost, at their weights.</summary>
    public double Penalty { get; private set; }

    /// <summary>Goes back to a field on which nothing stands. The weights stay.</summary>
    public void Clear()
    {
        foreach (ref var state in states.AsSpan())
        {
            state.Activity = 0;
            state.Missed = state.MissedAt(0);
        }

        Recount();
    }

    /// <summary>
    /// Starts the weights from the prices of a relaxation, at which breaking a row would just break even.
    /// </summary>
    public void Weigh(double[] prices)
    {
        for (var row = 0; row < states.Length; row++)
        {
            if (states[row].IsSoft)
                continue;
            leastWeights[row] = Math.Max(Math.Abs(prices[row]), LeastWeight * firstWeights[row]);
            states[row].Weight = (PriceMargin * leastWeights[row]) + (UnpricedShare * firstWeights[row]);
        }

        Recount();
    }

    public double[] SaveWeights() => [.. states.Select(state => state.Weight)];

    public void RestoreWeights(double[] saved)
    {
        for (var row = 0; row < states.Length; row++)
            states[row].Weight = saved[row];
        Recount();
    }

    /// <summary>Enters a move into the open change, with a sign of 1, or takes it out with -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(SparseMatrix terms, int move, double sign)
    {
        var first = terms.Starts[move];
        var rows = terms.Rows.AsSpan(first, terms.Starts[move + 1] - first);
        var values = terms.Values.AsSpan(first, rows.Length);
        var count = touchedCount;
        for (var k = 0; k < rows.Length; k++)
            count = Enter(rows[k], sign * values[k], count);
        touchedCount = count;
        termsRead += rows.Length;
    }

    public void Enter(int row, double value) => touchedCount = Enter(row, value, touchedCount);

    /// <summary>What the open change adds to the penalty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Rate()
    {
        var rise = 0.0;
        foreach (var row in touched.AsSpan(0, touchedCount))
        {
            ref var state = ref states[row];
            rise += state.Weight * (state.MissedAt(state.Activity + state.Change) - state.Missed);
        }

        return rise;
    }

    /// <summary>What one more move would add to the penalty, beside the open change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RateOneMore(SparseMatrix terms, int move)
    {
        var first = terms.Starts[move];
        var rows = terms.Rows.AsSpan(first, terms.Starts[move + 1] - first);
        var values = terms.Values.AsSpan(first, rows.Length);
        var rise = 0.0;
        for (var k = 0; k < rows.Length; k++)
        {
            ref var state = ref states[rows[k]];
            var activity = state.Activity + state.Change;
            rise += state.Weight * (state.MissedAt(activity + values[k]) - state.MissedAt(activity));
        }

        termsRead += rows.Length;
        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        foreach (var row in touched.AsSpan(0, touchedCount))
        {
            ref var state = ref states[row];
            state.Activity += state.Change;
            var missed = state.MissedAt(state.Activity);
            Penalty += state.Weight * (missed - state.Missed);
            Broken += state.IsSoft ? 0 : (missed > 0 ? 1 : 0) - (state.Missed > 0 ? 1 : 0);
            state.Missed = missed;
        }

        Undo();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo()
    {
        foreach (var row in touched.AsSpan(0, touchedCount))
        {
            states[row].Change = 0;
            states[row].IsTouched = false;
        }

        touchedCount = 0;
    }

    /// <summary>
    /// Multiplies the weight of each broken row by one factor, and those of the others by another. Also counts the work
    /// since the last time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(double ofBroken, double ofMet)
    {
        WorkClock.Spend(Effort.Number * ((3 * termsRead) + (4 * states.Length)));
        termsRead = 0;
        for (var row = 0; row < states.Length; row++)
        {
            ref var state = ref states[row];
            if (state.IsSoft)
                continue;
            var weight = state.Weight * (state.Missed > 0 ? ofBroken : ofMet);
            state.Weight = double.MinNative(double.MaxNative(weight, leastWeights[row]), MostWeight * firstWeights[row]);
            if (state.Missed > 0)
                leastWeights[row] = Math.Max(KeptShare * state.Weight, LeastWeight * firstWeights[row]);
        }

        Recount();
    }

    /// <summary>Adds its first weight to that of each broken row, as in Morris's breakout method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Insist()
    {
        foreach (var row in LatelyBroken)
            states[row].Weight += states[row].Missed > 0 ? firstWeights[row] : 0;
        WorkClock.Spend(Effort.Number * ((3 * termsRead) + states.Length));
        termsRead = 0;
        Recount();
    }

    // Without a branch: the row is written in any case, and counted only if it is new.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Enter(int row, double value, int count)
    {
        ref var state = ref states[row];
        state.Change += value;
        touched[count] = row;
        count += state.IsTouched ? 0 : 1;
        state.IsTouched = true;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recount()
    {
        var penalty = 0.0;
        listedCount = 0;
        for (var row = 0; row < states.Length; row++)
        {
            penalty += states[row].Weight * states[row].Missed;
            broken[listedCount] = row;
            listedCount += states[row] is { IsSoft: false, Missed: > 0 } ? 1 : 0;
        }

        Penalty = penalty;
        Broken = listedCount;
    }

    private struct State
    {
        public double Activity;
        public double Change;
        public double Lower;
        public double Upper;
        public double Weight;
        public double Charge;

        // What the weight is paid on, at the activity.
        public double Missed;
        public int Step;
        public bool IsSoft;
        public bool IsTouched;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double MissedAt(double activity)
        {
            var beyond = double.MaxNative(Lower - activity, activity - Upper);
            if (beyond <= 0)
                return 0;
            return Step > 0 ? Math.Ceiling(beyond / Step) : beyond + Charge;
        }
    }
}
