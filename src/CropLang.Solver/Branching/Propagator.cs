using CropLang.Solver.Core;
using CropLang.Solver.Cuts;
using CropLang.Solver.Master;

namespace CropLang.Solver.Branching;

/// <summary>
/// Draws the consequences of a node's decisions before any LP is solved. A move is barred if a row could not be met with
/// it even if all other plots gave their most; and that may leave further moves on no path.
/// </summary>
internal sealed class Propagator(Problem problem)
{
    private const int MostArcs = 100_000;

    private readonly IReadOnlyList<CoveringRow> rows = CoveringRow.Of(problem);
    private readonly bool[][] isPossible = [.. problem.Classes.Select(plots => new bool[plots.Costs.Length])];
    private readonly bool isWorthIt = !problem.Model.IsCyclic && !problem.HasUnlimitedClass && problem.Classes.Sum(plots => (long)plots.Graph.Arcs.Length) <= MostArcs;

    /// <summary>False if the node has no plan.</summary>
    public bool Propagate(Restrictions restrictions)
    {
        for (var changed = Enumerable.Range(0, isWorthIt ? problem.Classes.Length : 0).ToHashSet(); changed.Count > 0;)
        {
            if (!changed.All(c => FindPossibleMoves(c, restrictions)))
                return false;
            changed.Clear();
            if (!rows.All(row => Tighten(row, restrictions, changed)))
                return false;
        }

        return true;
    }

    private bool FindPossibleMoves(int c, Restrictions restrictions)
    {
        var (plots, possible) = (problem.Classes[c], isPossible[c]);
        var arcs = plots.Graph.Arcs;
        Array.Clear(possible);
        if (plots.Start.Entries is [var entry] && !restrictions.IsBarred(c, plots.Use))
        {
            var (isReached, leadsOn) = (new bool[plots.Graph.NodeCount], new bool[plots.Graph.NodeCount]);
            (isReached[entry.Source], leadsOn[entry.Sink]) = (true, true);
            foreach (var (tail, head, move) in arcs)
                isReached[head] |= isReached[tail] && !restrictions.IsBarred(c, move);
            for (var a = arcs.Length - 1; a >= 0; a--)
            {
                if (arcs[a] is var (tail, head, move) && leadsOn[head] && isReached[tail] && !restrictions.IsBarred(c, move))
                    leadsOn[tail] = possible[move] = true;
            }

            possible[plots.Use] = isReached[entry.Sink];
        }

        var idle = problem.IdleRotations[c].Where(rotation => restrictions.Allows(new Column(c, rotation))).ToList();
        foreach (var move in idle.SelectMany(rotation => rotation.Moves))
            possible[move] = true;
        return possible[plots.Use] || idle.Count > 0;
    }

    private bool Tighten(CoveringRow row, Restrictions restrictions, HashSet<int> changed)
    {
        Span<double> most = row.Choices.Count <= 256 ? stackalloc double[row.Choices.Count] : new double[row.Choices.Count];
        var slack = -row.Demand + 1e-9;
        for (var i = 0; i < most.Length; i++)
        {
            var choice = row.Choices[i];
            most[i] = Math.Max(0, Array.FindLast(choice.Levels, level => IsPossible(choice.Class, level))?.Value ?? 0);
            slack += choice.Count!.Value * most[i];
        }

        for (var i = 0; i < most.Length && slack >= 0; i++)
        {
            var (c, least, plots) = (row.Choices[i].Class, most[i] - slack, problem.Classes[row.Choices[i].Class]);
            if (Math.Min(0, row.Choices[i].Levels[0].Value) >= least)
                continue;

            // If adding nothing is too little as well, the moves that would take the place of all the rest go too.
            var enough = row.Choices[i].Levels.Where(level => level.Value >= least).SelectMany(level => level.Moves).Where(move => isPossible[c][move]).ToList();
            var barred = row.Choices[i].Levels.Where(level => level.Value < least).SelectMany(level => level.Moves);
            if (least > 0 && enough[0] != plots.Use && plots.CommonPeriod(enough) is { } period)
                barred = barred.Concat(plots.Graph.MovesStandingIn(period).Except(enough));
            foreach (var move in barred.Where(move => isPossible[c][move] && !restrictions.IsBarred(c, move)))
            {
                restrictions.Bar(c, move);
                changed.Add(c);
            }
        }

        return slack >= 0;
    }

    private bool IsPossible(int plotClass, Level level) => Array.Exists(level.Moves, move => isPossible[plotClass][move]);
}
