using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>Carries the states through a rotation, and checks their ranges and the <c>forbid</c> rules, which may read them.</summary>
internal sealed class StateReplay(BoundModel model, Findings findings)
{
    /// <summary>Sets the rotation's states. False if they cannot be known.</summary>
    public bool Run(PlotRotation rotation)
    {
        var outcome = model.Calendar.IsCyclic ? Choose(rotation) : Replay(rotation, [.. model.Facts[rotation.Plot.Index].StartStates]);
        foreach (var (diagnostic, _, period) in outcome.Findings.Violations)
            findings.Add(diagnostic, rotation.Name, period);
        foreach (var breach in outcome.Findings.Breaches)
            findings.Add(breach);
        rotation.States = outcome.States ?? [];
        return outcome.States is not null;
    }

    // In a cycle the states begin with any values that come back. The plan says which, where that matters.
    private Outcome Choose(PlotRotation rotation)
    {
        IEnumerable<int[]> starts = [[]];
        foreach (var state in model.States)
        {
            var values = Enumerable.Range(state.Low, state.High - state.Low + 1);
            if (rotation.GivenStates?.TryGetValue(state.Name, out var given) == true)
            {
                if (given < state.Low || given > state.High)
                    return Failure(PlanErrors.BreaksRule(state.Location, $"on {rotation.Name}, the plan gives '{state.Name}' the value {given}, outside {state.Low}..{state.High}"));
                values = [given];
            }

            starts = starts.SelectMany(start => values.Select(value => (int[])[.. start, value]));
        }

        var outcomes = starts.Select(start => Replay(rotation, start)).ToList();
        var valid = outcomes.FindAll(outcome => !outcome.Findings.Any);
        if (valid.Count == 0)
            return outcomes.OrderBy(outcome => outcome.States is null).ThenBy(outcome => outcome.Findings.Violations.Count).First();
        return valid.Skip(1).All(other => other.Cost == valid[0].Cost && PlanSums.AreAlike(model, rotation, valid[0].States!, other.States!))
            ? valid[0]
            : Failure(PlanErrors.StatesNeeded(model.States[0].Location, rotation.Name));
    }

    private static Outcome Failure(Diagnostic diagnostic)
    {
        var outcome = new Outcome(new Findings(), null);
        outcome.Findings.Add(diagnostic);
        return outcome;
    }

    private Outcome Replay(PlotRotation rotation, int[] start)
    {
        var (found, plot) = (new Findings(), rotation.Name);
        var trail = new List<int[]> { start };
        for (var i = 0; i < rotation.Stands.Count; i++)
        {
            var (stand, states) = (rotation.Stands[i], trail[^1]);
            var place = rotation.PlaceOf(model, i, stand.Start, states);
            try
            {
                if (model.Rules.OfType<ForbidRule>().FirstOrDefault(rule => rule.Crops.Contains(stand.Crop) && rule.Condition.Truth(place)) is { } forbid)
                    found.Broken(forbid.Location, plot, stand.Start, $"on {plot}, {stand.Crop.Name} is forbidden in period {stand.Start}");
                foreach (var rule in model.Preferences.OfType<ForbidRule>().Where(rule => !found.Any && rule.Crops.Contains(stand.Crop) && rule.Condition.Truth(place)))
                    found.Broken(rule, plot, stand.Start, $"on {plot}, {stand.Crop.Name} is unwanted in period {stand.Start}");
                trail.Add([.. model.States.Select((state, s) => state.Next(place, states[s]))]);
            }
            catch (ModelException error)
            {
                if (!found.Any)
                    found.Add(place.Explain(error).Diagnostic, plot, stand.Start);
                return new Outcome(found, null);
            }

            foreach (var (state, value) in model.States.Zip(trail[^1]).Where(pair => pair.Second < pair.First.Low || pair.Second > pair.First.High))
            {
                found.Broken(state.Location, plot, stand.Start, $"on {plot}, {stand.Crop.Name} in period {stand.Start} takes '{state.Name}' to {value}, outside {state.Low}..{state.High}");
                return new Outcome(found, null);
            }
        }

        foreach (var (state, first, last) in model.States.Zip(start, trail[^1]).Where(triple => model.Calendar.IsCyclic && triple.Second != triple.Third))
        {
            found.Broken(state.Location, plot, rotation.Stands[0].Start, $"on {plot}, '{state.Name}' does not come back: from {first} in period {rotation.Stands[0].Start}, a cycle takes it to {last}");
            return new Outcome(found, null);
        }

        return new Outcome(found, trail);
    }

    private sealed record Outcome(Findings Findings, IReadOnlyList<int[]>? States)
    {
        public double Cost => Findings.Breaches.Sum(breach => breach.Cost);
    }
}
