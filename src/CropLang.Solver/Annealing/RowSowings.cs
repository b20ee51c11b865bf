using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Annealing;

/// <summary>For each row, the sowings that have a term in it on some plot.</summary>
internal sealed class RowSowings
{
    // By row: the codes of its sowings, in order.
    private readonly int[][] codes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowSowings(Problem problem)
    {
        HashSet<int>[] found = [.. problem.Rows.Select(_ => new HashSet<int>())];
        PlotClass? last = null;
        foreach (var plots in problem.Classes)
        {
            // Most plots differ only in the sizes of their terms.
            var (starts, rows, _) = plots.Terms;
            if (last?.Graph == plots.Graph && rows.SequenceEqual(last.Terms.Rows))
                continue;
            last = plots;
            WorkClock.Spend(Effort.Step * rows.Length);
            for (var move = 0; move < plots.Use; move++)
            {
                var (crop, start, _, _) = plots.Graph.Moves[move];
                for (var k = starts[move]; k < starts[move + 1] && crop != 0; k++)
                    found[rows[k]].Add(new Sowing(crop, start - 1).Code);
            }
        }

        codes = [.. found.Select(own => own.Order().ToArray())];
    }

    public bool HasAny(int row) => codes[row].Length > 0;

    public bool Has(int row, Sowing sowing) => codes[row].AsSpan().Contains(sowing.Code);

    public Sowing Draw(int row, Dice dice) => new(codes[row][dice.Next(codes[row].Length)]);
}
