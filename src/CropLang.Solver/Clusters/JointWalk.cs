using System.Runtime.CompilerServices;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Clusters;

/// <summary>
/// Walks one lap of each of a few plots together, a period at a time, and keeps the least regret of each joint state.
/// The regret of a period is that of the plots' steps, plus the multipliers of the conflicts that no plot takes up.
/// </summary>
/// <param name="totals">By period from the seam: the sum of the multipliers.</param>
/// <param name="plots">How many plots walk.</param>
internal sealed class JointWalk(double[] totals, int plots)
{
    // A limit on memory. The tables start small, since most walks are.
    private const int MostStates = 1 << 22;
    private const int FirstCapacity = 1 << 10;

    // Fibonacci hashing: 2^64 over the golden ratio.
    private const ulong HashFactor = 0x9E3779B97F4A7C15;

    // How much of a joint state's key each plot has. Its own state must also fit an int.
    private readonly int bits = Math.Min(30, 64 / plots);

    // By plot: its steps from the state that is being expanded, and the most that the later plots can take up.
    private readonly (int First, int End, double RestPrice)[] choices = new (int, int, double)[plots];
    private Lap[] laps = [];
    private State[] states = new State[FirstCapacity];
    private int count;

    // A hash table of the states of the next period. A slot that holds an earlier state is free.
    private int[] slots = new int[FirstCapacity];
    private long firstOfWalk = 1;
    private int firstOfPeriod;
    private double limit;

    /// <summary>In all walks so far.</summary>
    public long StatesVisited { get; private set; }

    /// <summary>Whether a walk had more states than there is room for, so that its result means nothing.</summary>
    public bool HasOverflowed { get; private set; }

    /// <summary>
    /// The least regret of a walk without a clash, starting from <paramref name="regret"/>; infinite if it is above
    /// <paramref name="most"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Run(Lap[] chosen, double regret, double most)
    {
        firstOfWalk += count;
        if (firstOfWalk > int.MaxValue - (2L * MostStates))
        {
            Array.Clear(slots);
            firstOfWalk = 1;
        }

        laps = chosen;
        limit = most;
        states[0] = new State(Key: 0, regret, Parent: -1);
        count = 1;
        foreach (var lap in laps)
            HasOverflowed |= lap.Width > 1 << bits;

        var first = 0;
        for (var time = 0; time < totals.Length && first < count && !HasOverflowed; time++)
        {
            firstOfPeriod = count;
            for (var parent = first; parent < firstOfPeriod && !HasOverflowed; parent++)
            {
                ListChoices(time, parent);
                Expand(parent, plot: 0, key: 0, states[parent].Regret, unused: totals[time], taken: 0);
            }

            first = firstOfPeriod;
        }

        StatesVisited += count;
        WorkClock.Spend(Effort.Step * 4 * plots * count);
        return first < count && !HasOverflowed ? states[first].Regret : double.PositiveInfinity;
    }

    /// <summary>By plot: the moves of the walk that was just found.</summary>
    public List<int>[] Moves()
    {
        List<int>[] moves = [.. laps.Select(_ => new List<int>())];
        var child = count - 1;
        for (var time = totals.Length - 1; time >= 0; time--)
        {
            var parent = states[child].Parent;
            var steps = new Step[plots];
            Retrace(time, child, plot: 0, states[parent].Regret + totals[time], taken: 0, steps);
            foreach (var (p, step) in steps.Index().Where(pair => pair.Item.Move != Step.NoMove))
                moves[p].Add(step.Move);
            child = parent;
        }

        return moves;
    }

    private int StateOf(int state, int plot) => (int)(states[state].Key >> (plot * bits)) & ((1 << bits) - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListChoices(int time, int parent)
    {
        var restPrice = 0.0;
        for (var p = plots - 1; p >= 0; p--)
        {
            var state = laps[p].FirstState[time] + StateOf(parent, p);
            choices[p] = (laps[p].FirstStep[state], laps[p].FirstStep[state + 1], restPrice);
            restPrice += laps[p].MostPrice[state];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int parent, int plot, ulong key, double regret, double unused, ulong taken)
    {
        var (first, end, restPrice) = choices[plot];
        foreach (ref readonly var step in laps[plot].Steps.AsSpan(first, end - first))
        {
            var sum = regret + step.Regret;
            var left = unused - step.Price;
            if (sum > limit)
                return;
            if ((taken & step.Takes) != 0 || sum + left - restPrice > limit)
                continue;
            var longerKey = key | ((ulong)step.Next << (plot * bits));
            if (plot + 1 < plots)
                Expand(parent, plot + 1, longerKey, sum, left, taken | step.Takes);
            else
                Keep(new State(longerKey, sum + left, parent));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(State state)
    {
        ref var slot = ref SlotOf(state.Key);
        if (slot - firstOfWalk >= firstOfPeriod)
        {
            if (state.Regret < states[slot - firstOfWalk].Regret)
                states[slot - firstOfWalk] = state;
            return;
        }

        slot = (int)firstOfWalk + count;
        states[count] = state;
        count++;
        if (count == states.Length || 2 * (count - firstOfPeriod) > slots.Length)
            Grow();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int SlotOf(ulong key)
    {
        var at = (int)(((key ^ (key >> 31)) * HashFactor) >> 36) & (slots.Length - 1);
        while (slots[at] - firstOfWalk >= firstOfPeriod && states[slots[at] - firstOfWalk].Key != key)
            at = (at + 1) & (slots.Length - 1);
        return ref slots[at];
    }

    private void Grow()
    {
        if (count >= MostStates)
        {
            HasOverflowed = true;

            // Nothing is within this limit, which ends the expansion.
            limit = double.NegativeInfinity;
        }
        else if (count == states.Length)
        {
            Array.Resize(ref states, 2 * count);
        }

        if (2 * (count - firstOfPeriod) <= slots.Length)
            return;
        slots = new int[2 * slots.Length];
        for (var state = firstOfPeriod; state < count; state++)
            SlotOf(states[state].Key) = (int)firstOfWalk + state;
    }

    // Finds again the steps by which a state got its regret.
    private bool Retrace(int time, int child, int plot, double regret, ulong taken, Step[] steps)
    {
        if (plot == plots)
            return regret <= states[child].Regret + (Tolerances.Noise * (Math.Abs(regret) + totals[time]));
        var lap = laps[plot];
        var state = lap.FirstState[time] + StateOf(states[child].Parent, plot);
        foreach (var step in lap.Steps.AsSpan(lap.FirstStep[state]..lap.FirstStep[state + 1]))
        {
            steps[plot] = step;
            if (step.Next != StateOf(child, plot) || (taken & step.Takes) != 0)
                continue;
            if (Retrace(time, child, plot + 1, regret + step.Regret - step.Price, taken | step.Takes, steps))
                return true;
        }

        return false;
    }

    private readonly record struct State(ulong Key, double Regret, int Parent);
}
