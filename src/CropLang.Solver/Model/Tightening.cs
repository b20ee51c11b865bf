using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>
/// The same plans with a tighter relaxation. A harvest counts towards a demand at most the whole demand, so that a
/// sliver of it cannot meet one, and a planting that breaks a limit by itself is barred.
/// </summary>
internal static class Tightening
{
    /// <summary>It has the same classes, moves and rows.</summary>
    public static Problem Of(Problem problem)
    {
        var mayFall = RowsThatMayFall(problem);
        var clips = new double[problem.Rows.Length];
        var limits = new double[problem.Rows.Length];
        var isTighter = false;
        foreach (var (r, row) in problem.Rows.Index())
        {
            var isPlain = !mayFall[r] && !problem.IsSoft(r);
            var isDemand = isPlain && row.Lower > row.Tolerance && double.IsPositiveInfinity(row.Upper);
            clips[r] = isDemand ? row.Lower : double.PositiveInfinity;
            limits[r] = isPlain
                ? row.Upper + (2 * row.Tolerance) + (Tolerances.Noise * Math.Abs(row.Upper))
                : double.PositiveInfinity;
            isTighter |= problem.RowSizes[r].Largest > Math.Min(clips[r], limits[r]);
        }

        if (!isTighter)
            return problem;
        var classes = problem.Classes.Select(plots => Of(plots, clips, limits));
        return problem.With(problem.Model with { Classes = [.. classes] });
    }

    private static bool[] RowsThatMayFall(Problem problem)
    {
        var mayFall = new bool[problem.Rows.Length];
        foreach (var terms in problem.Classes.Select(plots => plots.Terms))
        {
            for (var k = 0; k < terms.Rows.Length; k++)
                mayFall[terms.Rows[k]] |= terms.Values[k] < 0;
        }

        foreach (var (row, value) in problem.Model.Layout?.TreeClasses.SelectMany(trees => trees.Terms) ?? [])
            mayFall[row] |= value < 0;
        return mayFall;
    }

    private static PlotClass Of(PlotClass plots, double[] clips, double[] limits)
    {
        var (starts, rows, _) = plots.Terms;
        var values = (double[])plots.Terms.Values.Clone();
        var costs = (double[])plots.Costs.Clone();
        for (var move = 0; move < costs.Length; move++)
        {
            for (var k = starts[move]; k < starts[move + 1]; k++)
            {
                values[k] = Math.Min(values[k], clips[rows[k]]);
                if (values[k] > limits[rows[k]] && move != plots.Use && !plots.Graph.Moves[move].IsFallow)
                    costs[move] = double.PositiveInfinity;
            }
        }

        WorkClock.Spend(Effort.Number * 2 * values.Length);
        return plots with { Costs = costs, Terms = plots.Terms with { Values = values } };
    }
}
