using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>
/// What a relaxation ends with: a mixture of rotations on each class, and the prices that go with it.
/// </summary>
internal sealed record FractionalPlan(IReadOnlyList<(Column Column, double Value)> Support, Multipliers Prices)
{
    /// <summary>How often each class makes each move: the plan in the variables of the compact model.</summary>
    public Dictionary<(int Class, int Move), double> Flows()
    {
        var flows = new Dictionary<(int, int), double>();
        foreach (var ((c, rotation), value) in Support)
        {
            WorkClock.Spend(Effort.Item * rotation.Moves.Length);
            foreach (var move in rotation.Moves)
                flows[(c, move)] = flows.GetValueOrDefault((c, move)) + value;
        }

        return flows;
    }

    /// <summary>
    /// Whole numbers of each column: the floors, then the largest remainders until each class is full.
    /// </summary>
    public IReadOnlyList<Column> Rounded(Problem problem)
    {
        var columns = new List<Column>();
        foreach (var used in Support.GroupBy(pair => pair.Column.Class))
        {
            var wanted = Math.Ceiling(used.Sum(pair => pair.Value) - Tolerances.Whole);
            var count = problem.Classes[used.Key].Count ?? (int)Math.Min(Tolerances.MostPlots, wanted);
            var floors = used.SelectMany(pair =>
                Enumerable.Repeat(pair.Column, (int)Math.Min(count, pair.Value + Tolerances.Whole)));
            var remainders = used.OrderByDescending(pair => (pair.Value + Tolerances.Whole) % 1);
            columns.AddRange(floors.Concat(remainders.Select(pair => pair.Column)).Take(count));
        }

        WorkClock.Spend(Effort.Item * ((4 * Support.Count) + columns.Count));
        return columns;
    }
}
