using CropLang.Cli.Reports;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Cli.Testing;

/// <summary>Holds a solve to an expectation. Only what the solve has established passes.</summary>
internal sealed class Judge(BoundModel model)
{
    // Stands for a bound that is not known.
    private const double Far = 1e100;

    /// <summary>Nothing if the expectation is met.</summary>
    public IReadOnlyList<Diagnostic> Faults(Expectation expectation, SolveResult result)
    {
        var at = expectation.Location;
        var known = $"the best plan found has {Figures.Number(result.Objective)}, "
            + $"and the bound is {Figures.Number(result.Bound)}";
        bool IsOpen() => IsAboutOptimum(expectation) && !IsSettled(expectation, result.Objective, result.Bound);
        Diagnostic Reworded(Diagnostic fault) =>
            fault.Number == PlanErrors.BreaksRule(at, "").Number ? ExpectationErrors.Unmet(at, fault.Message) : fault;
        return (expectation.Kind, result.Status) switch
        {
            (_, SolveStatus.Unknown) =>
                [ExpectationErrors.Undecided(at, "no plan was found, and none was proven impossible")],
            (ExpectationKind.Infeasible, SolveStatus.Infeasible) => [],
            (_, SolveStatus.Infeasible) => [ExpectationErrors.Unmet(at, "the model has no valid plan")],
            (ExpectationKind.Infeasible, _) => [ExpectationErrors.Unmet(at, "the model has a valid plan")],
            (ExpectationKind.Feasible, _) or (ExpectationKind.Optimal, SolveStatus.Optimal) => [],
            (ExpectationKind.Optimal, _) => [ExpectationErrors.Undecided(at, known)],
            (_, SolveStatus.Feasible) when IsOpen() => [ExpectationErrors.Undecided(at, known)],
            _ => [.. PlanVerifier.Unmet(model, result.Plan!, expectation).Select(found => Reworded(found.Diagnostic))],
        };
    }

    /// <summary>
    /// Whether no further search can change the verdict, once there is a plan with this objective and this bound.
    /// </summary>
    public bool IsSettled(Expectation expectation, double? objective, double? bound)
    {
        if (objective is not { } reached || !IsAboutOptimum(expectation))
            return objective is not null && expectation.Kind is ExpectationKind.Feasible or ExpectationKind.Infeasible;

        // The optimum lies between the two, and every side is linear in it.
        var limit = bound ?? model.Objective switch { null => reached, { Maximize: true } => Far, _ => -Far };
        try
        {
            var links = Misses(expectation.Comparison!, reached).Zip(Misses(expectation.Comparison!, limit)).ToList();
            return links.All(link => link is (0, 0)) || links.Any(link => link.First != 0 && link.First == link.Second);
        }
        catch (ModelException)
        {
            // A side without a value fails on any plan, and the verifier says why.
            return true;
        }
    }

    // A comparison that reads any other sum is about the plan that was found.
    private static bool IsAboutOptimum(Expectation expectation) =>
        expectation.Comparison is { } comparison
        && comparison.Sides.SelectMany(PlanQuantity.In).All(quantity => quantity is ObjectiveValue);

    // For each comparison in each slice: 0 if it holds, and otherwise the side to which it is missed.
    private IEnumerable<int> Misses(Requirement rule, double objective)
    {
        foreach (var place in rule.Slices.Select(slice => slice.ToPlace(model)))
        {
            place.Quantities = _ => objective;
            foreach (var (link, comparison) in rule.Comparisons.Index())
            {
                var (left, right) = (rule.Sides[link].Number(place), rule.Sides[link + 1].Number(place));
                var order = Math.Abs(left - right) <= Numbers.RowTolerance ? 0 : Numbers.Compare(left, right);
                yield return comparison switch
                {
                    Operator.LessOrEqual => Math.Max(0, order),
                    Operator.GreaterOrEqual => Math.Min(0, order),
                    _ => order,
                };
            }
        }
    }
}
