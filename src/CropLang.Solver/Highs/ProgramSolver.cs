using CropLang.Solver.Numerics;

namespace CropLang.Solver.Highs;

/// <summary>Runs HiGHS on a program, and hands on each solution and bound as it comes.</summary>
/// <param name="program">It may have any numbers: HiGHS sees a <see cref="TameProgram"/>.</param>
/// <param name="budget">When to stop.</param>
/// <param name="onSolution">Hears of values that may yet miss a row.</param>
/// <param name="onBound">Hears of bounds on the program, and that it is infeasible.</param>
internal sealed class ProgramSolver(
    LinearProgram program, Budget budget, Action<double[]> onSolution, Action<Bound> onBound)
{
    // HiGHS's own default of 1e-4 is no proof.
    private const double RelativeGap = 1e-8;
    private const double AbsoluteGap = 1e-9;

    // The proof of a delicate program is checked by a second run if the first took no more work than this.
    private const double QuickRun = 0.1;

    /// <summary>A solution to start from.</summary>
    public double[]? Start { get; init; }

    public int Seed { get; init; }

    /// <summary>False for the linear relaxation.</summary>
    public bool IsInteger { get; init; } = true;

    public HighsOutcome Solve()
    {
        var tame = new TameProgram(program);
        var outcome = program.Costs.Count == 0 ? SolveEmpty(tame) : SolveWarily(tame);
        if (outcome == HighsOutcome.Infeasible)
            onBound(Bound.Infeasible);
        return outcome;
    }

    // Presolve can call a feasible program infeasible (HiGHS #2585, #3090), and cannot tell that from unbounded.
    // It can also cut off the optimum where a side lies within a few tolerances of a solution.
    private HighsOutcome SolveWarily(TameProgram tame)
    {
        var trustedFrom = Budget.Now + (IsInteger && tame.IsDelicate ? QuickRun : 0);
        var bound = Bound.None;
        var outcome = Run(tame, presolve: true, budget, heard =>
        {
            bound = Bound.Max(bound, heard);
            if (Budget.Now >= trustedFrom)
                onBound(bound);
        });
        if (outcome is HighsOutcome.Infeasible or HighsOutcome.UnboundedOrInfeasible)
            return Run(tame, presolve: false, budget, onBound);

        var second = Bound.None;
        if (outcome == HighsOutcome.Optimal && Budget.Now < trustedFrom
            && Run(tame, presolve: false, budget.Within(QuickRun), heard => second = heard) == HighsOutcome.Optimal)
        {
            bound = Bound.Min(bound, second);
        }

        onBound(bound);
        return outcome;
    }

    private HighsOutcome SolveEmpty(TameProgram tame)
    {
        if (tame.Program.RowLower.Exists(lower => lower > 0) || tame.Program.RowUpper.Exists(upper => upper < 0))
            return HighsOutcome.Infeasible;
        onSolution([]);
        onBound(Bound.Exact(program.FixedCost));
        return HighsOutcome.Optimal;
    }

    private HighsOutcome Run(TameProgram tame, bool presolve, Budget until, Action<Bound> hear)
    {
        using var highs = new HighsInstance();
        highs.Set("presolve", presolve ? "on" : "off");
        highs.Set("mip_rel_gap", RelativeGap);
        highs.Set("mip_abs_gap", AbsoluteGap);
        highs.Set("random_seed", Seed & int.MaxValue);
        highs.Load(tame.Program, isInteger: IsInteger);
        if (Start is not null)
            highs.StartFrom(tame.Convert(Start));

        var outcome = highs.Run(until, values => onSolution(tame.Restore(values)), value => hear(tame.BoundOf(value)));
        if (highs.HasSolution)
            onSolution(tame.Restore(highs.Solution().Values));
        if (outcome == HighsOutcome.Optimal)
            hear(tame.BoundOf(highs.LeastObjective));
        return outcome;
    }
}
