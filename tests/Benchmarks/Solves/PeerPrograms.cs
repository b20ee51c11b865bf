using CropLang.Compiler.Lowering;
using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using Google.OrTools.ModelBuilder;

namespace CropLang.Benchmarks.Solves;

/// <summary>The integer programs that the peers solve: what <c>crop export</c> writes, read back by OR-Tools' reader.</summary>
internal static class PeerPrograms
{
    private const string FileName = "model.mps";

    public static LinearProgram Exported(CropModel model, Formulation formulation = Formulation.Flow)
    {
        CompactExport.Write(model, FileName, formulation, AdjacencyRows.Cliques, CancellationToken.None);
        return Read();
    }

    /// <summary>
    /// The program as someone who models for CP-SAT would write it: a variable for each planting, and rows over windows of
    /// periods for the rules of rotation. A flow remains only through the states that a yield or a cost reads.
    /// </summary>
    public static LinearProgram Smallest(Case source)
    {
        var model = source.Compile(source.Options with { Placement = PlacementPolicy.Master });
        return Exported(model, FlatModel.Obstacle(model.Bound) is null ? Formulation.Planting : Formulation.Flow);
    }

    /// <summary>The cost of a peer's solution. Infinite if it breaks a row.</summary>
    public static double CostOf(LinearProgram program, double[] values)
    {
        var activities = new double[program.RowLower.Count];
        foreach (var entry in program.Entries)
            activities[entry.Row] += entry.Value * Math.Round(values[entry.Column]);
        var isValid = activities.Index().All(row => row.Item >= program.RowLower[row.Index] - 1e-5 && row.Item <= program.RowUpper[row.Index] + 1e-5);
        return isValid ? program.FixedCost + program.Costs.Zip(values, (cost, value) => cost * Math.Round(value)).Sum() : double.PositiveInfinity;
    }

    private static LinearProgram Read()
    {
        using var file = new ModelBuilderHelper();
        if (!file.ImportFromMpsFile(FileName))
            throw new InvalidOperationException("OR-Tools cannot read the exported model.");

        var sign = file.Maximize() ? -1 : 1;
        var program = new LinearProgram { FixedCost = sign * file.ObjectiveOffset() };
        for (var column = 0; column < file.VariablesCount(); column++)
        {
            if (file.VarLowerBound(column) != 0)
                throw new InvalidOperationException($"{file.VarName(column)} does not start at 0.");

            // These are whole in every solution, so CP-SAT may take them for integers.
            if (!file.VarIsIntegral(column))
                program.Continuous.Add(column);
            program.AddColumn(sign * file.VarObjectiveCoefficient(column), file.VarUpperBound(column), []);
        }

        for (var row = 0; row < file.ConstraintsCount(); row++)
        {
            program.AddRow(file.ConstraintLowerBound(row), file.ConstraintUpperBound(row));
            program.Entries.AddRange(file.ConstraintVarIndices(row).Zip(file.ConstraintCoefficients(row), (column, value) => new MatrixEntry(column, row, value)));
        }

        Console.Error.WriteLine($"  {program.Costs.Count:N0} variables, {program.RowLower.Count:N0} rows");
        return program;
    }
}
