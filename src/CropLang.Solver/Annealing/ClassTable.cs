using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Annealing;

/// <summary>What the annealing reads of a plot class.</summary>
internal sealed class ClassTable
{
    private readonly Entry[] entries;
    private readonly int[]? idleMoves;

    public ClassTable(Problem problem, int index, Tracer tracer, Spacing spacing)
    {
        var plots = problem.Classes[index];
        Index = index;
        Tracer = tracer;
        Spacing = spacing;
        Costs = plots.Costs;
        Terms = plots.Terms;
        Use = plots.Use;
        entries = plots.Start.Entries;
        IsPlain = !tracer.HasContexts && FallowIsFree(plots);
        if (problem.IdleRotations[index] is [var idle, ..])
        {
            idleMoves = new int[plots.Graph.Periods];
            Array.Fill(idleMoves, Tracer.NoMove);
            foreach (var move in idle.Moves)
                idleMoves[plots.Graph.Moves[move].Start - 1] = move;
        }
    }

    public int Index { get; }

    public Tracer Tracer { get; }

    /// <summary>Between the sowings of one plot.</summary>
    public Spacing Spacing { get; }

    public double[] Costs { get; }

    public SparseMatrix Terms { get; }

    public int Use { get; }

    /// <summary>
    /// Whether a rotation is worth the sum of its sowings, so that a change is rated without tracing it.
    /// </summary>
    public bool IsPlain { get; }

    public bool MayLieIdle => idleMoves is not null;

    /// <inheritdoc cref="Tracer.Trace"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Trace(ReadOnlySpan<Sowing> sowings, ref int entry, int[] moves)
    {
        if (sowings.IsEmpty)
        {
            idleMoves?.CopyTo(moves, 0);
            return MayLieIdle;
        }

        entry = entry < entries.Length ? entry : 0;
        return Tracer.Trace(sowings, entries, ref entry, moves);
    }

    private static bool FallowIsFree(PlotClass plots)
    {
        for (var move = 0; move < plots.Use; move++)
        {
            var counts = plots.Costs[move] != 0 || plots.Terms.Starts[move + 1] > plots.Terms.Starts[move];
            if (counts && plots.Graph.Moves[move].IsFallow)
                return false;
        }

        return true;
    }
}
