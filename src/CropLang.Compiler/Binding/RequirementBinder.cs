using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Binds <c>require</c>, <c>demand</c> and <c>expect</c>, and lists the slices in which they hold.</summary>
internal sealed class RequirementBinder(
    RuleBinder rules, PlotBinder plots, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    private const int MaxSlices = 1_000_000;

    private Calendar Calendar => binder.Farm.Calendar;

    public Expectation Expect(ExpectSyntax syntax)
    {
        if (syntax.Claim is not { Slices: [], Comparison: NameSyntax word })
        {
            var comparison = Require(syntax.Claim, isExpected: true);
            return new Expectation(syntax.Location, ExpectationKind.Comparison, comparison);
        }

        symbols.Recorder?.Use(word, NameKind.Setting);
        var kind = word.Text switch
        {
            "optimal" => ExpectationKind.Optimal,
            "feasible" => ExpectationKind.Feasible,
            "infeasible" => ExpectationKind.Infeasible,
            _ => throw new ModelException(
                NameErrors.UnknownMember(word.Location, "outcome", word.Text, ["optimal", "feasible", "infeasible"])),
        };
        return new Expectation(syntax.Location, kind, null);
    }

    public Requirement Require(RequireSyntax syntax, bool isExpected = false)
    {
        var names = syntax.Slices.Select(slice => slice.Name.Text);
        var scope = Scope.OfSlices([.. names]) with { AllowsObjective = isExpected };
        symbols.Recorder?.Read(scope, [syntax.Comparison, .. syntax.Slices.Select(slice => slice.Name)]);
        symbols.Recorder?.Read(Scope.Constant, [.. syntax.Slices.Select(slice => slice.Within)]);

        var sides = new List<ExpressionSyntax>();
        var comparisons = new List<Operator>();
        var rest = syntax.Comparison;
        while (rest is ParenthesesSyntax parentheses)
            rest = parentheses.Inner;
        for (; rest is BinarySyntax { IsComparison: true } link; rest = link.Left)
        {
            sides.Insert(0, link.Right);
            comparisons.Insert(0, link.Operator);
        }

        sides.Insert(0, rest);
        static bool IsAllowed(Operator op) => op is Operator.LessOrEqual or Operator.GreaterOrEqual or Operator.Equal;
        if (comparisons.Count == 0 || !comparisons.All(IsAllowed))
        {
            var keyword = isExpected ? "expect" : "require";
            throw new ModelException(ValueErrors.BadComparison(
                syntax.Comparison.Location,
                $"{keyword} compares with '<=', '>=' or '='",
                $"write it like: {keyword} total(area) <= 20"));
        }

        var slices = TrySlices(syntax.Slices, syntax.Location);
        return new Requirement(syntax.Location, binder.BindAll(scope, sides), comparisons, slices, IsDemand: false);
    }

    public Requirement Demand(DemandSyntax syntax)
    {
        var at = syntax.Set.Location;
        var eachCrop = new SliceSyntax(new NameSyntax(at, "crop"), syntax.Set);
        var eachPeriod = new SliceSyntax(new NameSyntax(at, "period"), syntax.Periods);
        var slices = TrySlices([eachCrop, eachPeriod], syntax.Location);
        var area = new AttributeAccess(at, new PlaceName(at, "plot"), "area");
        var yield = new AttributeAccess(at, new PlaceName(at, "crop"), "yield");
        var harvest = new Arithmetic(at, Operator.Multiply, area, yield);
        Expression[] sides =
            [new Aggregate(at, AggregateKind.Harvested, harvest, null), binder.Bind(syntax.Amount, Scope.Demand)];
        return new Requirement(syntax.Location, sides, [Operator.GreaterOrEqual], slices, IsDemand: true);
    }

    private List<Slice> TrySlices(IReadOnlyList<SliceSyntax> each, Location at)
    {
        List<Slice> slices = [];
        diagnostics.Try(() => slices = [Slice.Whole(Calendar)]);
        for (var i = 0; i < each.Count; i++)
        {
            var name = each[i].Name;
            if (each.Take(i).FirstOrDefault(earlier => earlier.Name.Text == name.Text) is { } first)
                diagnostics.Add(NameErrors.Duplicate(name.Location, $"'each {name.Text}'", first.Name.Location));
            diagnostics.Try(() =>
            {
                var cuts = Cuts(each[i]).ToList();
                if ((long)slices.Count * cuts.Count > MaxSlices)
                    throw new ModelException(SizeErrors.TooLarge(at, "rows", MaxSlices, "slice it by fewer things"));
                slices = [.. slices.SelectMany(slice => cuts.Select(cut => cut(slice))).Where(HasPeriodsAndCrops)];
            });
        }

        return slices;
    }

    private static bool HasPeriodsAndCrops(Slice slice) =>
        slice.FirstPeriod <= slice.LastPeriod && slice.Crops is not { Members.Count: 0 };

    // One way to narrow a slice for each value that the name takes.
    private IEnumerable<Func<Slice, Slice>> Cuts(SliceSyntax each)
    {
        var at = (each.Within ?? each.Name).Location;
        Value? within = each.Within is null ? null : binder.Evaluate(each.Within);
        bool Chosen(Value value) => within is not { } set || Membership.Holds(value, set, binder.Farm, at);
        var periods = Enumerable.Range(1, Calendar.Periods);

        switch (each.Name.Text)
        {
            case "period":
                // A demand for a period that does not exist would silently never be met.
                foreach (var item in within?.Flatten() ?? [])
                {
                    var first = item.Kind == ValueKind.Range ? item.Items[0] : item;
                    if (first.Kind == ValueKind.Number)
                        Conversions.Whole(first.Number, 1, Calendar.Periods, "a period", at);
                }

                return periods
                    .Where(period => within is not { } set || Calendar.Contains(set, period, at))
                    .Select(period => Cut(slice => During(slice, period, period) with { Period = period }));
            case "year":
                return periods
                    .GroupBy(period => Calendar.YearOf(period, at))
                    .Where(year => Chosen(Value.Of(year.Key)))
                    .Select(year => Cut(slice => During(slice, year.First(), year.Last()) with { Year = year.Key }));
            case "plot":
                return plots.Plots
                    .Where(plot => Chosen(Value.Of(plot)))
                    .Select(plot => Cut(slice => slice with { Plot = plot }));
            case "crop":
                return (each.Within is null ? binder.Farm.Crops.Skip(1) : binder.Set(each.Within).Members)
                    .Select(crop => Cut(slice => Among(slice, new CropSet([crop])) with { Crop = crop }));
            default:
                return rules.GroupByAttribute(each.Name)
                    .Where(group => group.Crops.Members.Any(crop => !crop.IsFallow) && Chosen(group.Value))
                    .Select(group => Cut(slice => Among(slice, group.Crops) with
                    {
                        Attributes = With(slice.Attributes, each.Name.Text, group.Value),
                    }));
        }
    }

    private static Func<Slice, Slice> Cut(Func<Slice, Slice> cut) => cut;

    private static Slice During(Slice slice, int first, int last) =>
        slice with { FirstPeriod = Math.Max(slice.FirstPeriod, first), LastPeriod = Math.Min(slice.LastPeriod, last) };

    private static Slice Among(Slice slice, CropSet crops) =>
        slice with { Crops = slice.Crops is { } earlier ? new CropSet(crops.Members.Where(earlier.Contains)) : crops };

    private static Dictionary<string, Value> With(IReadOnlyDictionary<string, Value> values, string name, Value value)
    {
        var extended = values.ToDictionary(pair => pair.Key, pair => pair.Value);
        extended[name] = value;
        return extended;
    }
}
