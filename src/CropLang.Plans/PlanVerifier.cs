using CropLang.Compiler.Semantics;
using CropLang.Plans.Verifying;

namespace CropLang;

/// <summary>
/// Replays a plan on the model as it is written. It shares nothing with lowering or the solver, and so checks both.
/// </summary>
public static class PlanVerifier
{
    /// <summary>Checks a plan against every rule of a model, and computes its objective.</summary>
    public static Verification Verify(CropModel model, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plan);
        return Verify(model.Bound, plan);
    }

    /// <summary>Where a valid plan fails the comparison of an <c>expect</c>.</summary>
    internal static IReadOnlyList<Violation> Unmet(BoundModel model, Plan plan, Expectation expectation) =>
        Verify(model, plan, expectation.Comparison).Violations;

    internal static Verification Verify(BoundModel model, Plan plan, Requirement? expected = null)
    {
        var findings = new Findings();
        var rotations = new RotationBuilder(model, findings).Build(plan);
        if (findings.Any)
            return new Verification(findings.Violations, null, []);

        try
        {
            var (replay, rules) = (new StateReplay(model, findings), new RotationRules(model, findings));
            var statesAreKnown = true;
            TreeRules.Apply(model, rotations, findings);
            foreach (var rotation in rotations.Where(rotation => rotation.Tree is null))
            {
                rules.Check(rotation);
                statesAreKnown &= replay.Run(rotation);
            }

            rules.CheckNeighbours(rotations);
            rules.CheckKept(rotations);
            if (!statesAreKnown)
                return new Verification(findings.Violations, null, []);

            var sums = new PlanSums(model, rotations);
            var measurements = sums.Check(model.RulesAndPreferences.OfType<Requirement>(), findings);
            if (findings.Any)
                return new Verification(findings.Violations, null, measurements);

            var objective = sums.Objective(findings.Breaches.Sum(breach => breach.Cost));
            sums.Check(expected is null ? [] : [expected], findings, objective);
            return new Verification(findings.Violations, objective, measurements) { Breaches = findings.Breaches };
        }
        catch (ModelException error)
        {
            // An expression need not have a value on a move that breaks a rule.
            var violations = findings.Any ? findings.Violations : [new Violation(error.Diagnostic, null, null)];
            return new Verification(violations, null, []);
        }
    }
}
