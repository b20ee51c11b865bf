using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using Terms = System.Collections.Generic.List<CropLang.Compiler.Lowering.Term>;

namespace CropLang.Compiler.Lowering;

/// <summary>
/// Lowers the rotation and neighbour rules under <c>prefer</c>: to costs of marked moves, or to rows that may be
/// missed.
/// </summary>
internal sealed class PreferenceBuilder(
    BoundModel model, IReadOnlyList<ClassDraft> classes, RulePlacement placement, RowBuilder rows)
{
    private readonly List<Rule> marking = [.. SoftMarks.RulesOf(model, placement)];

    private int Periods => model.Calendar.Periods;

    public void Add(Rule rule)
    {
        var mark = marking.IndexOf(rule);
        bool IsMarked(Move move) => move.Context.Marks[mark] != 0;
        if (rule is IncludeFallowRule { Periods: > 0 })
            rows.AddOnEachPlot(rule, IsMarked);
        else if (rule is SeparateRule separate)
            AddSeparation(separate);
        else if (mark >= 0)
            rows.Charge(rows.Counting(Enumerable.Range(0, classes.Count), IsMarked, rule.Weight));
        else
            AddWindows((WaitRule)rule);
    }

    // The crop on the one plot lies in both sets, in the first alone or in the second alone,
    // so a clash meets just one row.
    private static (Func<Crop, bool> One, Func<Crop, bool> Other)[] Clashes(CropSet from, CropSet to) =>
    [
        (crop => from.Contains(crop) && to.Contains(crop), crop => from.Contains(crop) || to.Contains(crop)),
        (crop => from.Contains(crop) && !to.Contains(crop), to.Contains),
        (crop => !from.Contains(crop) && to.Contains(crop), from.Contains),
    ];

    private void AddSeparation(SeparateRule rule)
    {
        var cases = rule.Pairings
            .SelectMany(pairing => Clashes(pairing.From, pairing.To))
            .Where(sides => model.Crops.Any(sides.One))
            .ToList();
        if (cases.Count == 0)
            return;

        var borders =
            from one in model.Plots
            from other in model.Facts[one.Index].Neighbours
            where other.Index > one.Index
            select (one, other);
        foreach (var (one, other) in borders)
        {
            for (var period = 1; period <= Periods; period++)
            {
                foreach (var sides in cases)
                {
                    if (Standing(one, period, sides.One) is [_, ..] here
                        && Standing(other, period, sides.Other) is [_, ..] there)
                    {
                        var label = $"{one.Name}, {other.Name}, period {period}";
                        rows.AddRow(new Row(double.NegativeInfinity, 1, rule, label) { Step = 1 }, [.. here, .. there]);
                    }
                }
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

    private void AddWindows(WaitRule rule)
    {
        foreach (var owners in rows.Holdings())
        {
            var plot = classes[owners[0]].Plot;
            var counters = new WaitCounters(model, [rule], plot);
            var fromHistory = counters.After(model.Facts[plot.Index].History, Periods);
            foreach (var (from, to) in rule.Pairings.Where(pairing => pairing.To.Members.Count > 0))
            {
                if (counters.CounterOf(to.Members[0].Index) is >= 0 and var counter)
                    AddWindows(rule, owners, from, to, fromHistory[counter]);
            }
        }
    }

    // With n the most plantings that can end in the window: n * sown + ended <= n, missed by one step of n at most.
    private void AddWindows(WaitRule rule, int[] owners, CropSet from, CropSet to, int waitFromHistory)
    {
        var plot = classes[owners[0]].Plot;
        var waits = model.Crops
            .Select(crop => from.Contains(crop) ? Math.Min(Periods, rule.PeriodsAfter(crop, plot, model)) : 0)
            .ToList();
        var most = 1 + ((waits.Max() - 1) / from.Members.Min(crop => crop.Duration));
        for (var period = 1; period <= Periods; period++)
        {
            bool IsSown(Move move) => move.Start == period && to.Contains(model.Crops[move.Crop]);
            bool EndsInWindow(Move move) => Between(move, period) is >= 0 and var gap && gap < waits[move.Crop];

            var isTooSoon = !model.Calendar.IsCyclic && period <= waitFromHistory;
            var sown = rows.Counting(owners, IsSown, isTooSoon ? rule.Weight : most);
            if (isTooSoon)
            {
                rows.Charge(sown);
            }
            else if (sown.Count > 0 && rows.Counting(owners, EndsInWindow) is [_, ..] ended)
            {
                var row = new Row(double.NegativeInfinity, most, rule, $"{plot.Name}, period {period}") { Step = most };
                rows.AddForExistingPlot(row, [.. sown, .. ended], owners[0]);
            }
        }
    }

    private int Between(Move earlier, int period)
    {
        var gap = period - earlier.Start - earlier.Duration;
        return model.Calendar.IsCyclic ? model.Calendar.Wrap(gap + 1) - 1 : gap;
    }
}
