using CropLang.Solver.Core;

namespace CropLang.Solver.Master;

internal static class Rounding
{
    /// <summary>Whole numbers of each column near a master solution: the floors, then the largest remainders until each class is full.</summary>
    public static IReadOnlyList<Column> Nearest(Problem problem, MasterSolution solution)
    {
        var columns = new List<Column>();
        foreach (var used in solution.Support.GroupBy(pair => pair.Column.Class))
        {
            var count = problem.Classes[used.Key].Count ?? (int)Math.Min(1e6, Math.Ceiling(used.Sum(pair => pair.Value) - 1e-6));
            var floors = used.SelectMany(pair => Enumerable.Repeat(pair.Column, (int)Math.Min(count, pair.Value + 1e-6)));
            var remainders = used.OrderByDescending(pair => (pair.Value + 1e-6) % 1).Select(pair => pair.Column);
            columns.AddRange(floors.Concat(remainders).Take(count));
        }

        return columns;
    }
}
