using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>Builds the tables of a problem for one thread. Classes and neighbours that are alike share theirs.</summary>
internal sealed class Tables
{
    // In steps of all the tracers, each of eight bytes.
    private const long MostSteps = 20_000_000;

    private readonly Problem problem;
    private readonly int crops;
    private readonly List<Tracer> tracers = [];
    private readonly Dictionary<(int, int)[], Spacing> between = new(ArrayComparer<(int, int)>.Instance);

    public Tables(Problem problem)
    {
        this.problem = problem;
        crops = CropsOf(problem);
        Classes = new ClassTable[problem.Classes.Length];
        foreach (var onGraph in Enumerable.Range(0, Classes.Length).GroupBy(c => problem.Classes[c].Graph))
        {
            tracers.Add(new Tracer(onGraph.Key, crops));
            foreach (var alike in onGraph.GroupBy(WaitsOf, ArrayComparer<(int, int)>.Instance))
            {
                var spacing = Spacing.Within(problem.Model, crops, alike.Key, onGraph.Key);
                WorkClock.Spend(Effort.Number * 2 * onGraph.Key.Arcs.Length * crops);
                foreach (var c in alike)
                    Classes[c] = new ClassTable(problem, c, tracers[^1], spacing);
            }
        }
    }

    public ClassTable[] Classes { get; }

    /// <summary>Whether the tables of a problem stay within memory.</summary>
    public static bool Fit(Problem problem)
    {
        var crops = CropsOf(problem);
        var steps = problem.Model.Graphs.Sum(graph => (long)(graph.NodeCount + graph.Periods + crops) * crops);
        return Math.Max(crops, problem.Model.Periods) < Sowing.Limit && steps <= MostSteps;
    }

    public void CountWork() => tracers.ForEach(tracer => tracer.CountWork());

    /// <summary>The other classes with which one has a conflict.</summary>
    public List<(int Class, Spacing Spacing)> NeighboursOf(int plotClass)
    {
        var channelsBy = new Dictionary<int, List<(int, int)>>();
        foreach (var (conflict, channel) in problem.Conflicts.Memberships[plotClass])
        {
            foreach (var other in problem.Model.Conflicts[conflict].Occupants)
            {
                if (other.Class != plotClass && !channelsBy.TryAdd(other.Class, [(channel, other.Channel)]))
                    channelsBy[other.Class].Add((channel, other.Channel));
            }
        }

        WorkClock.Spend(Effort.Item * 4 * problem.Conflicts.Memberships[plotClass].Length);
        return [.. channelsBy.Select(pair => (pair.Key, Between([.. pair.Value])))];
    }

    private static int CropsOf(Problem problem)
    {
        static int Highest(CropSequenceGraph graph) => graph.Moves.Length == 0 ? 0 : graph.Moves.Max(move => move.Crop);
        return 1 + problem.Model.Graphs.Max(Highest);
    }

    private Spacing Between((int, int)[] channels)
    {
        if (!between.TryGetValue(channels, out var spacing))
        {
            spacing = Spacing.Between(problem.Model, crops, channels);
            between.Add(channels, spacing);
        }

        return spacing;
    }

    // The pairs of channels that a plot must not take up together.
    private (int, int)[] WaitsOf(int plotClass) =>
    [
        .. from wait in problem.Conflicts.Waits[plotClass]
           from own in problem.Model.Conflicts[wait].Occupants
           from other in problem.Model.Conflicts[wait].Occupants
           select (own.Channel, other.Channel),
    ];
}
