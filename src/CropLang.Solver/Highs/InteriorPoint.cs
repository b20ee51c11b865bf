using CropLang.Compiler.Semantics;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Highs;

/// <summary>
/// Bounds a large linear program by HiGHS's interior point method, which is many times quicker there than the simplex
/// method. It ends at no vertex, so the bound is worked out from its duals, and holds whatever those are.
/// </summary>
internal static class InteriorPoint
{
    public static Bound BoundOf(LinearProgram program, Budget budget)
    {
        var tame = new TameProgram(program);
        using var highs = new HighsInstance();
        highs.Set("solver", "ipm");
        highs.Set("run_crossover", "off");
        highs.Set("presolve", "off");
        highs.Load(tame.Program, isInteger: false);
        highs.Run(budget);
        return budget.IsSpent ? Bound.None : tame.BoundOf(AtDuals(tame.Program, highs.Solution().Duals).Safe);
    }

    /// <summary>The least that the costs less the priced rows can come to, within the limits of the variables.</summary>
    public static Bound AtDuals(LinearProgram program, double[] duals)
    {
        var total = default(ExactSum);
        total.Add(program.FixedCost);
        var prices = new double[duals.Length];
        foreach (var (row, dual) in duals.Index())
        {
            var side = dual > 0 ? program.RowLower[row] : program.RowUpper[row];
            prices[row] = double.IsFinite(side) && double.IsFinite(dual) ? dual : 0;
            total.Add(prices[row] == 0 ? 0 : prices[row] * side);
        }

        var reduced = new ExactSum[program.Costs.Count];
        foreach (var (column, row, value) in program.Entries)
            reduced[column].Add(-prices[row] * value);
        foreach (var (column, cost) in program.Costs.Index())
        {
            reduced[column].Add(cost);
            var least = Bound.Of(reduced[column]).Safe;
            if (least < 0 && double.IsInfinity(program.ColumnUpper[column]))
                return Bound.None;
            total.Add(least < 0 ? least * program.ColumnUpper[column] : 0);
        }

        return Bound.Of(total);
    }
}
