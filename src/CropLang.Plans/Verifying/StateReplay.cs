using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>
/// Carries the states through a rotation, and checks their ranges and the <c>forbid</c> rules, which may read them.
/// </summary>
internal sealed class StateReplay(BoundModel model, Findings findings)
{
    /// <summary>Sets the rotation's states. False if they cannot be known.</summary>
    public bool Run(PlotRotation rotation)
    {
        var outcome = model.Calendar.IsCyclic
            ? Choose(rotation)
            : Replay(rotation, [.. model.Facts[rotation.Plot.Index].StartStates]);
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
                if (IsOutside(state, given))
                {
                    var problem = $"on {rotation.Name}, the plan gives '{state.Name}' the value {given}, "
                        + $"outside {state.Low}..{state.High}";
                    return Failure(PlanErrors.BreaksRule(state.Location, problem));
                }

                values = [given];
            }

            starts = starts.SelectMany(start => values.Select(value => (int[])[.. start, value]));
        }

        var outcomes = starts.Select(start => Replay(rotation, start)).ToList();
        var valid = outcomes.FindAll(outcome => !outcome.Findings.Any);
        if (valid.Count == 0)
        {
            return outcomes
                .OrderBy(outcome => outcome.States is null)
                .ThenBy(outcome => outcome.Findings.Violations.Count)
                .First();
        }

        bool IsLikeFirst(Outcome other) =>
            other.Cost == valid[0].Cost && PlanSums.AreAlike(model, rotation, valid[0].States!, other.States!);
        return valid.Skip(1).All(IsLikeFirst)
            ? valid[0]
            : Failure(PlanErrors.StatesNeeded(model.States[0].Location, rotation.Name));
    }

    private static bool IsOutside(State state, int value) => value < state.Low || value > state.High;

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
                CheckForbidden(plot, stand, place, found);
                trail.Add([.. model.States.Select((state, s) => state.Next(place, states[s]))]);
            }
            catch (ModelException error)
            {
                if (!found.Any)
                    found.Add(place.Explain(error).Diagnostic, plot, stand.Start);
                return new Outcome(found, null);
            }

            var outside = model.States.Zip(trail[^1]).Where(pair => IsOutside(pair.First, pair.Second));
            foreach (var (state, value) in outside)
            {
                var problem = $"on {plot}, {stand.Crop.Name} in period {stand.Start} takes '{state.Name}' to {value}, "
                    + $"outside {state.Low}..{state.High}";
                found.Broken(state.Location, plot, stand.Start, problem);
                return new Outcome(found, null);
            }
        }

        var unreturned = model.States
            .Zip(start, trail[^1])
            .Where(triple => model.Calendar.IsCyclic && triple.Second != triple.Third);
        foreach (var (state, first, last) in unreturned)
        {
            var period = rotation.Stands[0].Start;
            var problem = $"on {plot}, '{state.Name}' does not come back: "
                + $"from {first} in period {period}, a cycle takes it to {last}";
            found.Broken(state.Location, plot, period, problem);
            return new Outcome(found, null);
        }

        return new Outcome(found, trail);
    }

    private void CheckForbidden(string plot, Stand stand, Place place, Findings found)
    {
        var (crop, period) = (stand.Crop, stand.Start);
        bool Forbids(ForbidRule rule) => rule.Crops.Contains(crop) && rule.Condition.Truth(place);
        if (model.Rules.OfType<ForbidRule>().FirstOrDefault(Forbids) is { } forbid)
            found.Broken(forbid.Location, plot, period, $"on {plot}, {crop.Name} is forbidden in period {period}");
        foreach (var rule in model.Preferences.OfType<ForbidRule>())
        {
            if (!found.Any && Forbids(rule))
                found.Broken(rule, plot, period, $"on {plot}, {crop.Name} is unwanted in period {period}");
        }
    }

    private sealed record Outcome(Findings Findings, IReadOnlyList<int[]>? States)
    {
        public double Cost => Findings.Breaches.Sum(breach => breach.Cost);
    }
}
