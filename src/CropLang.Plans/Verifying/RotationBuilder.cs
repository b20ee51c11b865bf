using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>Resolves a plan's names and lays its plantings on the calendar.</summary>
internal sealed class RotationBuilder(BoundModel model, Findings findings)
{
    private Calendar Calendar => model.Calendar;

    /// <summary>The plots that exist, in the model's order.</summary>
    public IReadOnlyList<PlotRotation> Build(Plan plan)
    {
        var named = model.Plots.Where(plot => !plot.IsUnlimited).ToDictionary(plot => plot.Name);
        var rotations = new Dictionary<string, PlotRotation>();
        foreach (var entry in plan.Plots)
        {
            var (name, at) = (entry.Name.Composed(), entry.Location ?? Location.Of("plan"));
            var plot = named.GetValueOrDefault(name) ?? model.Plots.FirstOrDefault(series => series.Numbers(name));
            if (plot is null)
            {
                var known = model.Plots.Select(other => other.IsUnlimited ? other.Name + "1" : other.Name);
                findings.Add(NameErrors.UnknownMember(at, "plot", name, known), name);
                continue;
            }

            var rotation = entry.Tree is null ? Sow(name, plot, entry) : Plant(name, plot, entry, at);
            if (!rotations.TryAdd(name, rotation))
                Misfit(at, $"the plan lists {name} twice", "put all its plantings in one entry", name, null);
        }

        foreach (var plot in named.Values.Where(plot => !rotations.ContainsKey(plot.Name)))
            rotations.Add(plot.Name, Sow(plot.Name, plot, new PlotPlan(plot.Name, [])));
        var existing = rotations.Values.Where(rotation => rotation.IsUsed || !rotation.Plot.IsUnlimited);
        return [.. existing.OrderBy(rotation => rotation.Plot.Index)];
    }

    private PlotRotation Plant(string name, Plot plot, PlotPlan entry, Location at)
    {
        var tree = model.Trees.FirstOrDefault(tree => tree.Name == entry.Tree!.Composed());
        if (tree is null)
        {
            var known = model.Trees.Select(other => other.Name);
            findings.Add(NameErrors.UnknownMember(at, "tree", entry.Tree!, known), name);
        }
        else if (entry.Plantings is [var planting, ..])
        {
            var problem = $"{name} has both {tree.Name} and {planting.Crop}";
            Misfit(at, problem, "a tree takes its plot for the whole horizon", name, planting.Start);
        }

        return new PlotRotation(name, plot, [], [], null) { Tree = tree };
    }

    private PlotRotation Sow(string name, Plot plot, PlotPlan entry)
    {
        var standing = new (Crop Crop, int Start)?[Calendar.Periods];
        foreach (var planting in entry.Plantings)
        {
            var at = planting.Location ?? Location.Of("plan");
            if (Resolve(planting, name, at) is not { IsFallow: false } crop)
                continue;
            var periods = Enumerable.Range(planting.Start, Math.Min(crop.Duration, Calendar.Periods))
                .Where(period => Calendar.IsCyclic || period <= Calendar.Periods)
                .Select(Calendar.Wrap)
                .ToList();
            if (periods.Find(period => standing[period - 1] is not null) is > 0 and var shared)
            {
                var sown = $"on {name}, {crop.Name} sown in period {planting.Start}";
                var problem = $"{sown} and {standing[shared - 1]!.Value.Crop.Name} both stand in period {shared}";
                Misfit(at, problem, "a plot holds one crop at a time", name, shared);
                continue;
            }

            periods.ForEach(period => standing[period - 1] = (crop, planting.Start));
        }

        foreach (var state in entry.States?.Keys.Where(state => model.States.All(known => known.Name != state)) ?? [])
        {
            var at = entry.Location ?? Location.Of("plan");
            findings.Add(NameErrors.UnknownMember(at, "state", state, model.States.Select(known => known.Name)), name);
        }

        Crop[] byPeriod = [.. standing.Select(planting => planting?.Crop ?? model.Fallow)];
        var before = Calendar.IsCyclic ? byPeriod : model.Facts[plot.Index].History;
        var previous = before.Count > 0 ? before[^1] : model.Fallow;
        var precrop = before.LastOrDefault(crop => !crop.IsFallow) ?? model.Fallow;
        var stands = new List<Stand>();
        for (var period = 1; period <= Calendar.Periods; period++)
        {
            var crop = byPeriod[period - 1];
            if ((standing[period - 1]?.Start ?? period) == period)
                stands.Add(new Stand(crop, period, previous, precrop));
            (previous, precrop) = (crop, crop.IsFallow ? precrop : crop);
        }

        return new PlotRotation(name, plot, stands, byPeriod, entry.States);
    }

    private Crop? Resolve(Planting planting, string plot, Location at)
    {
        if (model.FindCrop(planting.Crop.Composed()) is not { } crop)
        {
            var known = model.Crops.Skip(1).Select(other => other.Name);
            findings.Add(NameErrors.UnknownMember(at, "crop", planting.Crop, known), plot, planting.Start);
            return null;
        }

        var sown = $"on {plot}, {crop.Name} sown in period {planting.Start}";
        var misfit = planting switch
        {
            _ when planting.Start < 1 || planting.Start > Calendar.Periods =>
                ($"{sown} lies outside the calendar", $"periods count from 1 to {Calendar.Periods}"),
            { Duration: { } given } when given != crop.Duration && !crop.IsFallow =>
                ($"{sown} is given {given} periods, but takes {crop.Duration}",
                    "correct the duration, or leave it out"),
            _ when Calendar.Horizon == Horizon.Closed && planting.Start + crop.Duration - 1 > Calendar.Periods =>
                ($"{sown} would stand past period {Calendar.Periods}, the last",
                    "sow it earlier, or make the calendar open"),
            _ when Calendar.IsCyclic && crop.Duration > Calendar.Periods =>
                ($"{sown} takes longer than the whole cycle", "lengthen the calendar"),
            _ => ((string Problem, string Hint)?)null,
        };
        if (misfit is not var (problem, hint))
            return crop;
        Misfit(at, problem, hint, plot, planting.Start);
        return null;
    }

    private void Misfit(Location at, string problem, string hint, string plot, int? period) =>
        findings.Add(PlanErrors.DoesNotFit(at, problem, hint), plot, period);
}
