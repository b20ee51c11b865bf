using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Warnings;

/// <summary>Finds the demands and requirements that no plan can meet, and those that no plan can break.</summary>
internal static class RequirementReach
{
    public static IEnumerable<Diagnostic> Find(BoundModel model, LoweredModel lowered, Wording wording)
    {
        var mustBeFeasible = model.Expectations.All(expectation => expectation.Kind != ExpectationKind.Infeasible);
        var reach = RowReach.Of(lowered);
        var rowsOf = lowered.Rows
            .Select((row, r) => new ReachedRow(row, reach[r].Least, reach[r].Most))
            .ToLookup(reached => reached.Row.Rule?.Location);
        foreach (var rule in model.RulesAndPreferences.OfType<Requirement>())
        {
            var rows = rowsOf[rule.Location];
            var unmet = rows.Where(row => row.IsNeverMet).ToList();
            if (unmet.Count > 0 && mustBeFeasible && !rule.IsSoft)
            {
                yield return OutOfReach(model, rule, unmet[0], unmet.Count - 1);
            }
            else if (!lowered.IsRelaxation && wording.IsOwnAndFixed(rule.Location) && rows.All(row => row.IsAlwaysMet))
            {
                var (reason, hint) = rule.Slices.Count == 0
                    ? ("there is no crop, plot or period that it applies to", "check its sets and periods")
                    : ("every plan meets it", "check its numbers, their units and the direction of the comparison");
                yield return LikelySlips.IdleRule(rule.Location, reason, hint);
            }
        }
    }

    private static bool Exceeds(double a, double b) => a - b > Numbers.RowTolerance && Numbers.Compare(a, b) > 0;

    private static Diagnostic OutOfReach(BoundModel model, Requirement rule, ReachedRow first, int others)
    {
        var (row, least, most) = first;
        var where = row.Label.Length == 0 ? "" : $" ({row.Label}{(others > 0 ? $", and {others} more" : "")})";
        if (!rule.IsDemand || rule.Sides[1].DependsOnPlan)
        {
            var limit = Exceeds(row.Lower, most)
                ? "at most " + Numbers.Plain(most)
                : "at least " + Numbers.Plain(least);
            return LikelySlips.OutOfReach(
                rule.Location,
                $"no plan can meet this: its sums come to {limit}{where}",
                "check its numbers and their units, or add land");
        }

        // The row's own side may have been rounded up.
        var slice = rule.Slices.First(slice => slice.Describe() == row.Label);
        var demand = Numbers.Plain(rule.Sides[1].Number(slice.ToPlace(model)));
        return most > 0
            ? LikelySlips.OutOfReach(
                rule.Location,
                $"this demands {demand}, but all plots together yield at most {Numbers.Plain(most)}{where}",
                "check the units of the demand, the yield and the areas, or add land")
            : LikelySlips.OutOfReach(
                rule.Location,
                $"this demands {demand}, but nothing can be harvested then{where}",
                "a crop is harvested in its last period; name the periods of harvest with 'in'");
    }

    /// <summary>A row, with the least and the most that its sum can be.</summary>
    private readonly record struct ReachedRow(Row Row, double Least, double Most)
    {
        public bool IsNeverMet => Exceeds(Row.Lower, Most) || Exceeds(Least, Row.Upper);

        public bool IsAlwaysMet => Row.Lower <= Least + Numbers.Epsilon && Most - Numbers.Epsilon <= Row.Upper;
    }
}
