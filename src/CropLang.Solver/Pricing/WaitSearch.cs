using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>
/// The cheapest path that also keeps the waits outside the graph: a depth-first search, bounded by the cheapest paths
/// that ignore them. On a short horizon that takes a few steps, and spares the relaxation all the rows of those waits.
/// Where it runs long it gives up, and the rows do their work. One for each thread.
/// </summary>
internal sealed class WaitSearch(Problem problem)
{
    // A search may look at so many arcs, for each that its graph has.
    private const int StepsForArc = 8;

    // A guess may look at so many for each period.
    private const int StepsForGuess = 300;

    // It rests for good once it has given up so many times more than it has ended.
    private const int MostFailures = 10;

    // The periods of a wait's conflict are the bits of one word.
    private const int MostPeriods = 64;

    private readonly Dictionary<(CropSequenceGraph, int[]), Windows> windowsOfAlike = [];
    private readonly Dictionary<int[], int[]> channelLists = new(ArrayComparer<int>.Instance);
    private readonly Windows?[] windowsOf = new Windows[problem.Classes.Length];
    private readonly int[] path = new int[problem.Model.Periods];
    private readonly List<int> bestPath = [];
    private double[] leastToGo = [];
    private (double Least, int Arc)[] choices = [];
    private ulong[] taken = [];
    private CropSequenceGraph graph = problem.Classes[0].Graph;
    private Windows windows = new([], []);
    private double[] prices = [];
    private double best;
    private long stepsLeft;
    private int failures;

    public bool IsResting => failures >= MostFailures;

    public static bool AppliesTo(Problem problem) =>
        problem.Model is { IsCyclic: false, Periods: <= MostPeriods } && problem.Conflicts.HasWaits;

    /// <summary>
    /// Given the cheapest path of a class, the cheapest that keeps its waits, or null if there is none. If that is not
    /// found in time, the path itself. A guess stops early, with the best that it has.
    /// </summary>
    public int[]? Improve(int plotClass, double[] byMove, int[] cheapest, bool isGuess)
    {
        if (IsResting || problem.Conflicts.Waits[plotClass].Length == 0)
            return cheapest;
        var plots = problem.Classes[plotClass];
        graph = plots.Graph;
        windows = windowsOf[plotClass] ??= WindowsOf(plotClass);
        prices = byMove;
        Reserve(problem.Conflicts.Waits[plotClass].Length);
        if (KeepsWaits(cheapest))
            return cheapest;

        var (source, sink) = plots.Start.Entries[0];
        FindLeastToGo(sink);
        Array.Clear(taken);
        best = double.PositiveInfinity;
        var steps = isGuess ? StepsForGuess * graph.Periods : (long)StepsForArc * graph.Arcs.Length;
        stepsLeft = steps;
        Search(source, depth: 0, spent: 0, firstChoice: 0);
        WorkClock.Spend(Effort.Number * (graph.Arcs.Length + (4 * (steps - stepsLeft))));
        if (!isGuess)
            failures = Math.Max(0, failures + (stepsLeft < 0 ? 1 : -1));
        if (stepsLeft < 0 && !(isGuess && double.IsFinite(best)))
            return cheapest;
        return double.IsFinite(best) ? [.. bestPath, plots.Use] : null;
    }

    private void Reserve(int waits)
    {
        if (leastToGo.Length < graph.NodeCount)
            leastToGo = new double[graph.NodeCount];
        if (choices.Length < graph.Arcs.Length)
            choices = new (double, int)[graph.Arcs.Length];
        if (taken.Length < waits)
            taken = new ulong[waits];
    }

    private bool KeepsWaits(int[] moves)
    {
        Array.Clear(taken);
        foreach (var move in moves)
        {
            if (move == graph.Moves.Length)
                continue;
            if (!IsFree(move))
                return false;
            Flip(move);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLeastToGo(int sink)
    {
        var least = leastToGo;
        var arcs = graph.Arcs;
        var firstArc = graph.FirstArc;
        var byMove = prices;
        for (var node = graph.NodeCount - 1; node >= 0; node--)
        {
            var own = node == sink ? 0 : double.PositiveInfinity;
            foreach (var arc in arcs.AsSpan(firstArc[node]..firstArc[node + 1]))
                own = double.MinNative(own, byMove[arc.Move] + least[arc.Head]);
            least[node] = own;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int node, int depth, double spent, int firstChoice)
    {
        if (graph.LayerOf[node] == graph.Periods)
        {
            best = spent;
            bestPath.Clear();
            bestPath.AddRange(path.AsSpan(0, depth));
            return;
        }

        var arcs = graph.Arcs;
        var end = firstChoice;
        stepsLeft -= graph.FirstArc[node + 1] - graph.FirstArc[node];
        for (var a = graph.FirstArc[node]; a < graph.FirstArc[node + 1]; a++)
        {
            var least = spent + prices[arcs[a].Move] + leastToGo[arcs[a].Head];
            if (least < best && IsFree(arcs[a].Move))
            {
                choices[end] = (least, a);
                end++;
            }
        }

        while (end > firstChoice && stepsLeft >= 0)
        {
            var (least, a) = TakeLeast(choices.AsSpan(firstChoice..end));
            end--;
            if (least >= best)
                return;
            var move = arcs[a].Move;
            path[depth] = move;
            Flip(move);
            Search(arcs[a].Head, depth + 1, spent + prices[move], end);
            Flip(move);
        }
    }

    // The last takes its place.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Least, int Arc) TakeLeast(Span<(double Least, int Arc)> open)
    {
        var place = 0;
        for (var i = 1; i < open.Length; i++)
            place = open[i].Least < open[place].Least ? i : place;
        var found = open[place];
        open[place] = open[^1];
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFree(int move)
    {
        for (var k = windows.Starts[move]; k < windows.Starts[move + 1]; k++)
        {
            if ((taken[windows.Shares[k].Wait] & windows.Shares[k].Periods) != 0)
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Flip(int move)
    {
        for (var k = windows.Starts[move]; k < windows.Starts[move + 1]; k++)
            taken[windows.Shares[k].Wait] ^= windows.Shares[k].Periods;
    }

    // Classes on one graph whose waits have the same channels share them.
    private Windows WindowsOf(int plotClass)
    {
        const int EndOfWait = -1;
        var waits = problem.Conflicts.Waits[plotClass];
        IEnumerable<int> ChannelsOf(int wait) => problem.Model.Conflicts[wait].Occupants.Select(own => own.Channel);
        int[] channels = [.. waits.SelectMany(wait => ChannelsOf(wait).Append(EndOfWait))];
        channelLists.TryAdd(channels, channels);
        var key = (graph, channelLists[channels]);
        if (windowsOfAlike.TryGetValue(key, out var known))
            return known;

        var starts = new int[graph.Moves.Length + 1];
        var shares = new List<(int, ulong)>();
        for (var move = 0; move < graph.Moves.Length; move++)
        {
            foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
            {
                var (conflict, period) = Math.DivRem(first, graph.Periods);
                if (end > first && Array.IndexOf(waits, conflict) is >= 0 and var wait)
                    shares.Add((wait, (ulong.MaxValue >> (MostPeriods - (end - first))) << period));
            }

            starts[move + 1] = shares.Count;
        }

        WorkClock.Spend(Effort.Item * graph.Moves.Length);
        return windowsOfAlike[key] = new Windows(starts, [.. shares]);
    }

    /// <summary>By move: the periods that it takes up in each wait.</summary>
    private sealed record Windows(int[] Starts, (int Wait, ulong Periods)[] Shares);
}
