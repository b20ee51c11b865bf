using CropLang.Solver.Highs;
using Google.OrTools.Sat;

namespace CropLang.Benchmarks.Solves;

/// <summary>An integer program in CP-SAT's terms: booleans wherever the bounds allow, and whole coefficients.</summary>
internal sealed class CpSatModel
{
    // Fewer would leave out the local searches that find its best plans, even on two cores.
    private const int Workers = 8;

    // CP-SAT needs a limit even on the plots of "count any".
    private const int MostPlots = 10_000;

    private readonly CpModel model = new();
    private readonly LinearProgram program;
    private readonly double costScale;

    public CpSatModel(LinearProgram program)
    {
        this.program = program;
        IntVar[] variables = [.. program.ColumnUpper.Select(upper => upper == 1 ? model.NewBoolVar("") : model.NewIntVar(0, (long)Math.Min(upper, MostPlots), ""))];
        foreach (var row in program.Entries.GroupBy(entry => entry.Row))
        {
            var scale = ScaleOf(row.Select(entry => entry.Value));
            var sum = LinearExpr.WeightedSum(row.Select(entry => variables[entry.Column]), row.Select(entry => (long)Math.Round(scale * entry.Value)));

            // The conversion saturates, so an infinite side stays open.
            model.AddLinearConstraint(sum, (long)Math.Ceiling((scale * program.RowLower[row.Key]) - 1e-6), (long)Math.Floor((scale * program.RowUpper[row.Key]) + 1e-6));
        }

        costScale = ScaleOf(program.Costs);
        model.Minimize(LinearExpr.WeightedSum(variables, program.Costs.Select(cost => (long)Math.Round(costScale * cost))));
    }

    public void Solve(double limit, Action<double> onPlan, Action<double> onBound)
    {
        using var solver = new CpSolver { StringParameters = $"max_time_in_seconds:{limit} num_workers:{Workers}" };
        using var listener = new Listener(values => onPlan(PeerPrograms.CostOf(program, values)));
        solver.SetBestBoundCallback(bound => onBound(program.FixedCost + (bound / costScale)));
        var status = solver.Solve(model, listener);
        if (status is CpSolverStatus.ModelInvalid or CpSolverStatus.Infeasible)
            throw new InvalidOperationException($"CP-SAT finds the model {status}: {model.Validate()}");
        if (status == CpSolverStatus.Optimal)
            onBound(program.FixedCost + (solver.BestObjectiveBound / costScale));
    }

    // The least power of ten that makes the numbers whole, up to a million.
    private static double ScaleOf(IEnumerable<double> numbers) => Enumerable.Range(0, 6).Select(digits => Math.Pow(10, digits))
        .FirstOrDefault(scale => numbers.All(number => Math.Abs((scale * number) - Math.Round(scale * number)) < 1e-6), 1e6);

    private sealed class Listener(Action<double[]> onSolution) : CpSolverSolutionCallback
    {
        public override void OnSolutionCallback() => onSolution([.. Response().Solution.Select(value => (double)value)]);
    }
}
