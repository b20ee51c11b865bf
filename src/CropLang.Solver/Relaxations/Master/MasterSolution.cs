using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Master;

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
        double[] rows = [.. Model.Rows.Zip(other.Model.Rows, Mix)];
        double[] conflicts = [.. Model.Conflicts.Zip(other.Model.Conflicts, Mix)];
        WorkClock.Spend(Effort.Step * (rows.Length + conflicts.Length));
        return new MasterDuals(new Multipliers(rows, conflicts), added);
    }
}

/// <summary>An optimum of the restricted master.</summary>
/// <param name="IsFeasible">False in the first phase, whose cost is the violation that the columns leave.</param>
/// <param name="Cost">The optimal value.</param>
/// <param name="Plan">The columns in use, with their values.</param>
/// <param name="Duals">Of the rows, conflicts, cuts and branches.</param>
/// <param name="ClassDuals">Of the rows that count each class's plots.</param>
internal sealed record MasterSolution(
    bool IsFeasible, double Cost, FractionalPlan Plan, MasterDuals Duals, double[] ClassDuals)
{
    /// <summary>What the costs of the columns weigh in this phase.</summary>
    public double CostWeight => IsFeasible ? 1 : 0;
}
