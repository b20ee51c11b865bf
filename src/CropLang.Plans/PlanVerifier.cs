using CropLang.Compiler.Semantics;
using CropLang.Plans.Verifying;

namespace CropLang;

/// <summary>Replays a plan on the model as it is written. It shares nothing with lowering or the solver, and so checks both.</summary>
public static class PlanVerifier
{
    /// <summary>Checks a plan against every rule of a model, and computes its objective.</summary>
    public static Verification Verify(CropModel model, Plan plan)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(plan);
        return Verify(model.Bound, plan);
    }

    internal static Verification Verify(BoundModel model, Plan plan)
    {
        var findings = new Findings();
        var rotations = new PlanLayout(model, findings).Lay(plan);
        if (findings.Any)
            return new Verification(findings.Violations, null, []);

        try
        {
            var (replay, rules) = (new StateReplay(model, findings), new RotationRules(model, findings));
            var statesAreKnown = true;
            foreach (var rotation in rotations)
            {
                rules.Check(rotation);
                statesAreKnown &= replay.Run(rotation);
            }

            rules.CheckNeighbours(rotations);
            if (!statesAreKnown)
                return new Verification(findings.Violations, null, []);

            var sums = new PlanSums(model, rotations);
            var measurements = sums.CheckRequirements(findings);
            return new Verification(findings.Violations, findings.Any ? null : sums.Objective(), measurements);
        }
        catch (ModelException error)
        {
            // An expression need not have a value on a move that breaks a rule.
            return new Verification(findings.Any ? findings.Violations : [new Violation(error.Diagnostic, null, null)], null, []);
        }
    }
}
