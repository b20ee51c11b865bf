using CropLang.Compiler.Semantics;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Lists every plan of a tiny model and asks the verifier about each. It knows nothing of lowering or the solver.</summary>
internal static class BruteForce
{
    public const int MostPlans = 2500;

    /// <summary>Under <c>count any</c>, plans of more plots are not listed. Only uncapped models have room for them.</summary>
    private const int MostOfASeries = 3;

    /// <summary>The best objective, or null if no plan is valid.</summary>
    public static double? Best(CropModel model, Func<Plan, bool>? isAdmitted = null)
    {
        var objectives = ValidPlans(model).Where(valid => isAdmitted?.Invoke(valid.Plan) ?? true).Select(valid => (double?)valid.Objective);
        return model.Bound.Objective is { Maximize: true } ? objectives.Max() : objectives.Min();
    }

    public static IEnumerable<(Plan Plan, double Objective)> ValidPlans(CropModel model)
    {
        IEnumerable<PlotPlan[]> plans = [[]];
        foreach (var choices in Choices(model.Bound))
            plans = plans.SelectMany(earlier => choices.Select(choice => (PlotPlan[])[.. earlier, choice]));
        return from plots in plans
               let plan = new Plan(plots)
               let objective = PlanVerifier.Verify(model, plan).Objective
               where objective is not null
               select (plan, objective.Value);
    }

    /// <summary>About how many plans there are to ask about.</summary>
    public static double Size(CropModel model) => Math.Pow(Choices(model.Bound).First().Count, model.Bound.Plots.Sum(plot => plot.IsUnlimited ? MostOfASeries : 1));

    private static IEnumerable<List<PlotPlan>> Choices(BoundModel model) =>
        from plot in model.Plots
        from name in plot.IsUnlimited ? Enumerable.Range(1, MostOfASeries).Select(number => $"{plot.Name}{number}") : [plot.Name]
        select Choices(model, plot, name).ToList();

    private static IEnumerable<PlotPlan> Choices(BoundModel model, Plot plot, string name)
    {
        IEnumerable<Dictionary<string, int>?> states = [null];
        foreach (var state in model.Calendar.IsCyclic ? model.States : [])
            states = states.SelectMany(others => Enumerable.Range(state.Low, state.High - state.Low + 1).Select(value => new Dictionary<string, int>(others ?? []) { [state.Name] = value }));
        var rotations = Plantings(model, 1).SelectMany(plantings => states.Select(found => new PlotPlan(name, plantings) { States = found }));

        // To save time, the verifier first drops what is wrong on this plot alone. Zones may make anything right.
        var alone = model with { Rules = [.. model.Rules.Where(rule => rule is WaitRule || (model.Trees.Count == 0 && rule is ForbidRule or IncludeRule))], Preferences = [], Objective = null };
        bool IsPossible(PlotPlan rotation) => !PlanVerifier.Verify(alone, new Plan([rotation])).Violations.Any(violation => violation.Plot == name);
        return rotations.Where(rotation => (plot.IsUnlimited && rotation.Plantings.Count == 0) ? rotation.States?.Values.All(value => value == 0) ?? true : IsPossible(rotation))
            .Concat(model.Trees.Select(tree => new PlotPlan(name, []) { Tree = tree.Name }));
    }

    // Overlaps around the cycle, and plantings past the end, are left to the verifier.
    private static IEnumerable<Planting[]> Plantings(BoundModel model, int period) => period > model.Calendar.Periods
        ? [[]]
        : model.Crops.SelectMany(crop => Plantings(model, period + crop.Duration).Select(later => crop.IsFallow ? later : [new Planting(crop.Name, period), .. later]));
}
