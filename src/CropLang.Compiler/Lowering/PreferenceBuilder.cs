using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using Terms = System.Collections.Generic.List<CropLang.Compiler.Lowering.Term>;

namespace CropLang.Compiler.Lowering;

/// <summary>Lowers the rotation and neighbour rules under <c>prefer</c>: to costs of marked moves, or to rows that may be missed.</summary>
internal sealed class PreferenceBuilder(BoundModel model, IReadOnlyList<ClassDraft> classes, RulePlacement placement, RowBuilder rows)
{
    private readonly List<Rule> marking = [.. SoftMarks.RulesOf(model, placement)];

    private int Periods => model.Calendar.Periods;

    public void Add(Rule rule)
    {
        var mark = marking.IndexOf(rule);
        if (rule is IncludeFallowRule { Periods: > 0 })
            rows.AddOnEachPlot(rule, move => move.Context.Marks[mark] != 0);
        else if (rule is SeparateRule separate)
            AddSeparation(separate);
        else if (mark >= 0)
            rows.Charge(rows.Counting(Enumerable.Range(0, classes.Count), move => move.Context.Marks[mark] != 0, rule.Weight));
        else
            AddWindows((WaitRule)rule);
    }

    // The crop on the one plot lies in both sets, in the first alone or in the second alone, so a clash meets just one row.
    private void AddSeparation(SeparateRule rule)
    {
        var cases = rule.Pairings.SelectMany(pairing => new (Func<Crop, bool> One, Func<Crop, bool> Other)[]
        {
            (crop => pairing.From.Contains(crop) && pairing.To.Contains(crop), crop => pairing.From.Contains(crop) || pairing.To.Contains(crop)),
            (crop => pairing.From.Contains(crop) && !pairing.To.Contains(crop), pairing.To.Contains),
            (crop => !pairing.From.Contains(crop) && pairing.To.Contains(crop), pairing.From.Contains),
        }).Where(sides => model.Crops.Any(sides.One)).ToList();

        foreach (var (one, other) in model.Plots.SelectMany(one => model.Facts[one.Index].Neighbours.Where(other => other.Index > one.Index).Select(other => (one, other))))
        {
            foreach (var (period, sides) in Enumerable.Range(1, cases.Count > 0 ? Periods : 0).SelectMany(period => cases.Select(sides => (period, sides))))
            {
                if (Standing(one, period, sides.One) is [_, ..] here && Standing(other, period, sides.Other) is [_, ..] there)
                    rows.AddRow(new Row(double.NegativeInfinity, 1, rule, $"{one.Name}, {other.Name}, period {period}") { Step = 1 }, [.. here, .. there]);
            }
        }
    }

    private Terms Standing(Plot plot, int period, Func<Crop, bool> isChosen) =>
    [
        .. from c in rows.ClassesOf(plot)
           from move in classes[c].Graph.MovesStandingIn(period)
           where classes[c].CanMake[move] && isChosen(model.Crops[classes[c].Graph.Moves[move].Crop])
           select new Term(c, move, 1),
    ];

    // With n the most plantings that can end in the window: n * sown + ended <= n, missed by one step of n at most.
    private void AddWindows(WaitRule rule)
    {
        foreach (var owners in rows.Holdings())
        {
            var plot = classes[owners[0]].Plot;
            var counters = new WaitCounters(model, [rule], plot);
            var fromHistory = counters.After(model.Facts[plot.Index].History, Periods);
            foreach (var (from, to) in rule.Pairings.Where(pairing => pairing.To.Members.Count > 0 && counters.CounterOf(pairing.To.Members[0].Index) >= 0))
            {
                var waits = model.Crops.Select(crop => from.Contains(crop) ? Math.Min(Periods, rule.PeriodsAfter(crop, plot, model)) : 0).ToList();
                var most = 1 + ((waits.Max() - 1) / from.Members.Min(crop => crop.Duration));
                for (var period = 1; period <= Periods; period++)
                {
                    var isTooSoon = !model.Calendar.IsCyclic && period <= fromHistory[counters.CounterOf(to.Members[0].Index)];
                    var sown = rows.Counting(owners, move => move.Start == period && to.Contains(model.Crops[move.Crop]), isTooSoon ? rule.Weight : most);
                    if (isTooSoon)
                        rows.Charge(sown);
                    else if (sown.Count > 0 && rows.Counting(owners, move => Between(move, period) is >= 0 and var gap && gap < waits[move.Crop]) is [_, ..] ended)
                        rows.AddForExistingPlot(new Row(double.NegativeInfinity, most, rule, $"{plot.Name}, period {period}") { Step = most }, [.. sown, .. ended], owners[0]);
                }
            }
        }
    }

    private int Between(Move earlier, int period) =>
        model.Calendar.IsCyclic ? model.Calendar.Wrap(period - earlier.Start - earlier.Duration + 1) - 1 : period - earlier.Start - earlier.Duration;
}
