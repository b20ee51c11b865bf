using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Verifying;

/// <summary>
/// Checks the rules that read only which crop stands when: <c>sow</c>, <c>wait</c>, <c>include</c> and <c>separate</c>.
/// </summary>
internal sealed class RotationRules(BoundModel model, Findings findings)
{
    private Calendar Calendar => model.Calendar;

    public void Check(PlotRotation rotation)
    {
        var plot = rotation.Name;
        foreach (var stand in rotation.Stands.Where(stand => !stand.Crop.CanBeSownIn(stand.Start)))
        {
            var problem = $"on {plot}, {stand.Crop.Name} cannot be sown in period {stand.Start}";
            findings.Broken(stand.Crop.SowingLocation, plot, stand.Start, problem);
        }

        foreach (var rule in model.RulesAndPreferences)
        {
            if (rule is WaitRule wait)
                CheckWait(wait, rotation);
            else if (rule is IncludeRule include && !rotation.Stands.Any(stand => include.Crops.Contains(stand.Crop)))
                findings.Broken(rule, plot, null, $"{plot} has none of the crops that it {Must(rule)} include");
            else if (rule is IncludeFallowRule rest)
                CheckFallow(rest, rotation);
        }
    }

    public void CheckKept(IReadOnlyList<PlotRotation> rotations)
    {
        foreach (var rule in model.Rules.OfType<KeepRule>())
        {
            foreach (var rotation in rotations)
            {
                var (kept, standing) = (rule.For(rotation.Plot, rotation.Name), rotation.Standing());
                if (kept is null)
                    continue;
                bool Differs(int t) =>
                    kept.Tree != rotation.Tree || (kept.Tree is null && kept.Standing[t - 1] != standing[t - 1]);
                if (rule.Periods.FirstOrDefault(Differs) is > 0 and var period)
                {
                    var problem = $"{rotation.Name} differs in period {period} from the plan that is kept";
                    findings.Broken(rule, rotation.Name, period, problem);
                }
            }

            var names = rotations.Select(rotation => rotation.Name).ToHashSet();
            bool IsAbsent(KeptPlot kept) => kept.Name is not null && !names.Contains(kept.Name);
            bool IsSown(KeptPlot kept) => rule.Periods.Any(period => kept.Standing[period - 1].Crop != 0);
            foreach (var kept in rule.Plots.Where(kept => IsAbsent(kept) && IsSown(kept)))
                findings.Broken(rule, kept.Name, null, $"{kept.Name} is kept, and the plan does not have it");
        }
    }

    public void CheckNeighbours(IReadOnlyList<PlotRotation> rotations)
    {
        var rotationOf = rotations
            .Where(rotation => !rotation.Plot.IsUnlimited && rotation.Tree is null)
            .ToDictionary(rotation => rotation.Plot);
        var pairs = rotationOf.Values.SelectMany(one => model.Facts[one.Plot.Index].Neighbours
            .Where(plot => plot.Index > one.Plot.Index && rotationOf.ContainsKey(plot))
            .Select(plot => (one, rotationOf[plot])));
        foreach (var rule in model.RulesAndPreferences.OfType<SeparateRule>())
        {
            foreach (var (one, other) in pairs)
                CheckSeparate(rule, one, other);
        }
    }

    private static bool Pairs(CropPairing pairing, Crop from, Crop to) =>
        pairing.From.Contains(from) && pairing.To.Contains(to);

    private static string Must(Rule rule) => rule.IsSoft ? "should" : "must";

    private static string Periods(int count) => count == 1 ? "1 period" : $"{count} periods";

    private void CheckSeparate(SeparateRule rule, PlotRotation one, PlotRotation other)
    {
        for (var t = 0; t < Calendar.Periods; t++)
        {
            var (a, b) = (one.ByPeriod[t], other.ByPeriod[t]);
            var isNew = t == 0 || a != one.ByPeriod[t - 1] || b != other.ByPeriod[t - 1];
            if ((isNew || rule.IsSoft) && rule.Pairings.Any(pairing => Pairs(pairing, a, b) || Pairs(pairing, b, a)))
            {
                var problem = $"{a.Name} on {one.Name} stands beside {b.Name} on {other.Name} in period {t + 1}";
                findings.Broken(rule, one.Name, t + 1, problem);
            }
        }
    }

    private void CheckWait(WaitRule rule, PlotRotation rotation)
    {
        // The last end of each crop before period 1: in the lap before, or in the history with fallow before it.
        var history = model.Facts[rotation.Plot.Index].History;
        var earlier = Calendar.IsCyclic
            ? rotation.Stands.Select(stand => (stand.Crop, End: stand.End - Calendar.Periods))
            : history.Prepend(model.Fallow).Select((crop, i) => (Crop: crop, End: i - history.Count));
        var lastEnd = new Dictionary<Crop, int>();
        foreach (var (crop, end) in earlier)
            lastEnd[crop] = end;

        foreach (var stand in rotation.Stands)
        {
            bool CallsForWait(Crop crop) => rule.Pairings.Any(pairing => Pairs(pairing, crop, stand.Crop));
            foreach (var (crop, end) in lastEnd.Where(pair => CallsForWait(pair.Key)))
            {
                var (between, needed) = (stand.Start - end - 1, rule.PeriodsAfter(crop, rotation.Plot, model));
                if (between < needed)
                {
                    var problem = $"on {rotation.Name}, {stand.Crop.Name} is sown in period {stand.Start} "
                        + $"with {Periods(between)} since {crop.Name}, and {Must(rule)} wait {needed}";
                    findings.Broken(rule, rotation.Name, stand.Start, problem);
                    break;
                }
            }

            lastEnd[stand.Crop] = stand.End;
        }
    }

    private void CheckFallow(IncludeFallowRule rule, PlotRotation rotation)
    {
        var (plot, longest) = (rotation.Name, LongestFallow(rotation));
        if (longest >= rule.Periods)
            return;
        var problem = $"the longest fallow on {plot} lasts {Periods(longest)}, and {Must(rule)} last {rule.Periods}";
        findings.Broken(rule, plot, null, problem);
    }

    private int LongestFallow(PlotRotation rotation)
    {
        var (longest, run) = (0, 0);
        foreach (var crop in Calendar.IsCyclic ? rotation.ByPeriod.Concat(rotation.ByPeriod) : rotation.ByPeriod)
        {
            run = crop.IsFallow ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return Math.Min(longest, Calendar.Periods);
    }
}
