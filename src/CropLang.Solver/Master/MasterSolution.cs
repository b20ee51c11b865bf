using CropLang.Solver.Core;

namespace CropLang.Solver.Master;

/// <summary>Prices on all the rows of the master but those that count plots.</summary>
/// <param name="Model">On the model's rows and conflicts.</param>
/// <param name="Added">On cuts and branches; those with none are left out.</param>
internal sealed record MasterDuals(Multipliers Model, IReadOnlyDictionary<MoveRow, double> Added)
{
    /// <summary>The point that lies <paramref name="share"/> of the way from these duals to others.</summary>
    public MasterDuals Towards(MasterDuals other, double share)
    {
        double Mix(double own, double others) => own + (share * (others - own));
        var added = new Dictionary<MoveRow, double>(ReferenceEqualityComparer.Instance);
        foreach (var row in Added.Keys.Concat(other.Added.Keys))
            added[row] = Mix(Added.GetValueOrDefault(row), other.Added.GetValueOrDefault(row));
        return new MasterDuals(new Multipliers([.. Model.Rows.Zip(other.Model.Rows, Mix)], [.. Model.Conflicts.Zip(other.Model.Conflicts, Mix)]), added);
    }
}

/// <summary>An optimum of the restricted master.</summary>
/// <param name="IsFeasible">False in the first phase, whose cost is the violation that the columns leave.</param>
/// <param name="Cost">The optimal value.</param>
/// <param name="Support">The columns in use, with their values.</param>
/// <param name="Duals">Of the rows, conflicts, cuts and branches.</param>
/// <param name="ClassDuals">Of the rows that count each class's plots.</param>
internal sealed record MasterSolution(bool IsFeasible, double Cost, IReadOnlyList<(Column Column, double Value)> Support, MasterDuals Duals, double[] ClassDuals)
{
    /// <summary>How often each class makes each move: the solution in the variables of the compact model.</summary>
    public Dictionary<(int Class, int Move), double> Flows()
    {
        var flows = new Dictionary<(int, int), double>();
        foreach (var ((c, rotation), value) in Support)
        {
            foreach (var move in rotation.Moves)
                flows[(c, move)] = flows.GetValueOrDefault((c, move)) + value;
        }

        return flows;
    }

    /// <summary>Whole numbers of each column near this solution: the floors, then the largest remainders until each class is full.</summary>
    public IReadOnlyList<Column> Rounded(Problem problem)
    {
        var columns = new List<Column>();
        foreach (var used in Support.GroupBy(pair => pair.Column.Class))
        {
            var count = problem.Classes[used.Key].Count ?? (int)Math.Min(1e6, Math.Ceiling(used.Sum(pair => pair.Value) - 1e-6));
            var floors = used.SelectMany(pair => Enumerable.Repeat(pair.Column, (int)Math.Min(count, pair.Value + 1e-6)));
            var remainders = used.OrderByDescending(pair => (pair.Value + 1e-6) % 1).Select(pair => pair.Column);
            columns.AddRange(floors.Concat(remainders).Take(count));
        }

        return columns;
    }
}
