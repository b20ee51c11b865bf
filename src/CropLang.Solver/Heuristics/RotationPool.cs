using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Heuristics;

/// <summary>
/// Rotations that were good on some plot, offered to all. An entry is a schedule, the crop sown in each period, so it
/// serves plots with other graphs and histories too. The pool knows which entries may stand side by side.
/// </summary>
internal sealed class RotationPool
{
    /// <summary>A larger pool offers more, but the tables of clashes grow with its square.</summary>
    public const int Capacity = 512;

    private const int WordBits = 64;

    private readonly Problem problem;
    private readonly NeighbourGraph adjacency;
    private readonly Dictionary<int[], int> entryOf = new(ArrayComparer<int>.Instance);
    private readonly int[][] schedules = new int[Capacity][];
    private readonly long[] lastUse = new long[Capacity];

    // The plots in groups that can follow the same schedules.
    private readonly int[][] alike;
    private readonly int words;

    // By entry, channel and word: the periods that it takes up.
    private readonly ulong[] taken;
    private long clock;

    public RotationPool(Problem problem, NeighbourGraph adjacency)
    {
        this.problem = problem;
        this.adjacency = adjacency;
        words = (problem.Model.Periods + WordBits - 1) / WordBits;
        var groups = adjacency.Plots.GroupBy(c => (problem.Classes[c].Graph, problem.Classes[c].Start.Entries));
        alike = [.. groups.Select(group => group.ToArray())];
        taken = new ulong[Capacity * problem.Model.Channels.Count * words];
        Rotations = [.. adjacency.Neighbours.Select(beside => new Rotation?[beside.Length > 0 ? Capacity : 0])];
        Costs = [.. Rotations.Select(rotations => new double[rotations.Length])];
        Clashes = [.. adjacency.Relations.Select(_ => new bool[Capacity * Capacity])];
    }

    public int Count => entryOf.Count;

    /// <summary>By class and entry; null where the plot cannot follow the schedule.</summary>
    public Rotation?[][] Rotations { get; }

    /// <summary>By class and entry; infinite where the plot cannot follow the schedule.</summary>
    public double[][] Costs { get; }

    /// <summary>By relation, at <c>own entry * Capacity + the neighbour's</c>.</summary>
    public bool[][] Clashes { get; }

    /// <summary>In a full pool, the entry that has gone longest without use makes room.</summary>
    public int Add(Column column) => Add(Schedule.Of(problem.Classes[column.Class], column.Rotation));

    /// <summary>Adds the copies of a cyclic rotation that begin later, where the sowing seasons allow them.</summary>
    public void AddShifts(Column column, int most, Random random)
    {
        if (!problem.Model.IsCyclic)
            return;
        var plots = problem.Classes[column.Class];
        var schedule = Schedule.Of(plots, column.Rotation);
        int[] Shifted(int by) => [.. schedule[^by..], .. schedule[..^by]];
        var shifts = Enumerable.Range(1, schedule.Length - 1).Shuffle(random).Select(Shifted);
        foreach (var shifted in shifts.Where(shifted => Schedule.Trace(plots, shifted) is not null).Take(most))
            Add(shifted);
    }

    public void Use(int entry)
    {
        clock++;
        lastUse[entry] = clock;
    }

    private int Add(int[] schedule)
    {
        if (!entryOf.TryGetValue(schedule, out var entry))
        {
            entry = Array.IndexOf(lastUse, lastUse.Min());
            Replace(entry, schedule);
        }

        Use(entry);
        return entry;
    }

    private void Replace(int entry, int[] schedule)
    {
        if (schedules[entry] is { } old)
            entryOf.Remove(old);
        schedules[entry] = schedule;
        entryOf.Add(schedule, entry);
        foreach (var classes in alike)
        {
            var rotation = Schedule.Trace(problem.Classes[classes[0]], schedule);
            foreach (var c in classes)
            {
                Rotations[c][entry] = rotation;
                Costs[c][entry] = rotation?.Sum(problem.Classes[c].Costs) ?? double.PositiveInfinity;
            }
        }

        WorkClock.Spend(Effort.Step * ((2 * Count * Clashes.Length) + (adjacency.Plots.Length * schedule.Length)));
        Occupy(entry);
        Compare(entry);
    }

    private void Occupy(int entry)
    {
        var model = problem.Model;
        var schedule = schedules[entry];
        for (var channel = 0; channel < model.Channels.Count; channel++)
        {
            var bits = taken.AsSpan(((entry * model.Channels.Count) + channel) * words, words);
            bits.Clear();
            for (var start = 0; start < schedule.Length; start++)
            {
                if (schedule[start] == Schedule.NoSowing)
                    continue;
                var end = start + model.Channels[channel].Lengths[schedule[start]];
                for (var t = start; t < end && (model.IsCyclic || t < model.Periods); t++)
                {
                    var period = t % model.Periods;
                    bits[period / WordBits] |= 1UL << (period % WordBits);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compare(int entry)
    {
        for (var relation = 0; relation < Clashes.Length; relation++)
        {
            for (var other = 0; other < Count; other++)
            {
                Clashes[relation][(entry * Capacity) + other] = Clash(adjacency.Relations[relation], entry, other);
                Clashes[relation][(other * Capacity) + entry] = Clash(adjacency.Relations[relation], other, entry);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Clash((int Own, int Other)[] relation, int own, int other)
    {
        var size = taken.Length / Capacity;
        foreach (var channels in relation)
        {
            var ownFirst = (own * size) + (channels.Own * words);
            var otherFirst = (other * size) + (channels.Other * words);
            for (var word = 0; word < words; word++)
            {
                if ((taken[ownFirst + word] & taken[otherFirst + word]) != 0)
                    return true;
            }
        }

        return false;
    }
}
