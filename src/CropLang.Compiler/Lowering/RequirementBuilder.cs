using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;
using Terms = System.Collections.Generic.List<CropLang.Compiler.Lowering.Term>;

namespace CropLang.Compiler.Lowering;

/// <summary>Lowers requirements to rows, and the objective to costs.</summary>
internal sealed class RequirementBuilder(
    BoundModel model,
    IReadOnlyList<ClassDraft> classes,
    TreeGeometry geometry,
    CoefficientEvaluator evaluator,
    RowBuilder rows,
    CancellationToken cancellation)
{
    // What a series of any length counts as, where only the order of magnitude of a rounding error is at stake.
    private const int TypicalSeries = 100;

    private readonly double mostMoves =
        (model.Calendar.Periods + 1.0) * classes.Sum(plots => plots.Count ?? TypicalSeries);

    /// <summary>As <see cref="LoweringOptions.LeastPlots"/>.</summary>
    public int LeastPlots { get; init; }

    private IEnumerable<int> AllClasses => Enumerable.Range(0, classes.Count);

    public void Add(Objective objective)
    {
        var slice = Slice.Whole(model.Calendar);
        var form = new LinearForm().Add(objective.Value, objective.Maximize ? -1 : 1, slice.ToPlace(model));
        var sizes = new TermSizes(form, mostMoves);
        rows.FixedCost = form.Constant;
        rows.Charge(TermsOf(form, slice, AllClasses, sizes));
        rows.CostRounding = sizes.Rounding;
    }

    public void Add(Requirement rule)
    {
        var hasTwoSums = rule.Sides.Count(side => side.DependsOnPlan) > 1;
        foreach (var slice in rule.Slices)
        {
            foreach (var (form, lower, upper) in Links(rule, slice))
            {
                var sizes = new TermSizes(form, mostMoves);
                Row RowOf(string label) => new(lower, upper, rule, label) { Tolerance = sizes.Tolerance(hasTwoSums) };
                if (slice.Plot is null)
                {
                    var terms = TermsOf(form, slice, AllClasses, sizes);
                    rows.AddRow(RowOf(slice.Describe()), terms);
                    continue;
                }

                foreach (var owners in rows.HoldingsOf(slice.Plot))
                {
                    var terms = TermsOf(form, slice, form.Land == 0 ? owners : AllClasses, sizes);
                    AddPlotRow(RowOf($"{slice.Plot.Name}, {slice.Describe()}".TrimEnd(',', ' ')), form, terms, owners);
                }
            }
        }
    }

    // The comparisons of a chain. Two that bound the same sum, as in lo <= a <= hi, are one row.
    private List<(LinearForm Form, double Lower, double Upper)> Links(Requirement rule, Slice slice)
    {
        var place = slice.ToPlace(model);
        var links = new List<(LinearForm Form, double Lower, double Upper)>();
        for (var i = 0; i < rule.Comparisons.Count; i++)
        {
            var sign = rule.Sides[i].DependsOnPlan ? 1 : -1;
            LinearForm form;
            try
            {
                form = new LinearForm().Add(rule.Sides[i], sign, place).Add(rule.Sides[i + 1], -sign, place);
            }
            catch (ModelException error)
            {
                throw place.Explain(error);
            }

            var comparison = rule.Comparisons[i];
            var boundsAbove = comparison == Operator.LessOrEqual == (sign > 0);
            var lower = comparison == Operator.Equal || !boundsAbove ? 0 - form.Constant : double.NegativeInfinity;
            var upper = comparison == Operator.Equal || boundsAbove ? 0 - form.Constant : double.PositiveInfinity;
            if (links is [.., var last] && last.Form.HasSameTerms(form))
            {
                var (least, most) = (Math.Max(lower, last.Lower), Math.Min(upper, last.Upper));
                if (least <= most)
                {
                    var larger = form.ConstantSize > last.Form.ConstantSize ? form : last.Form;
                    links[links.Count - 1] = (larger, least, most);
                    continue;
                }
            }

            links.Add((form, lower, upper));
        }

        return links;
    }

    private Terms TermsOf(LinearForm form, Slice slice, IEnumerable<int> among, TermSizes sizes)
    {
        var terms = new Terms();
        foreach (var c in among)
        {
            cancellation.ThrowIfCancellationRequested();
            var coefficients = evaluator.Of(form, slice, classes[c], sizes);
            terms.AddRange(coefficients.Select(pair => new Term(c, pair.Key, pair.Value)));
        }

        if (form.Land == 0 && form.Trees.Count == 0)
            return terms;

        var sites = form.Land == 0 && slice.Plot is { } only
            ? geometry.SitesOn(only)
            : Enumerable.Range(0, geometry.Sites.Count);
        foreach (var site in sites)
        {
            var plot = geometry.Cells[geometry.Sites[site].Cell].Plot;
            terms.Add(Term.OfSite(site, evaluator.Of(form, slice, geometry.Sites[site].Tree, plot, sizes)));
        }

        return terms;
    }

    private void AddPlotRow(Row row, LinearForm form, Terms terms, int[] owners)
    {
        terms.RemoveAll(term => !term.IsSite && !owners.Contains(term.Class) && term.Move != classes[term.Class].Use);
        if (form.Land != 0 && classes[owners[0]].Count is null)
        {
            AddAtLeastLand(row, form.Land, terms, owners[0]);
            return;
        }

        var mostLand = form.Land == 0 ? 0 : classes.Sum(plots => (plots.Count ?? 0) * AreaOf(plots));
        rows.AddForExistingPlot(row, terms, owners[0], form.Land * mostLand);
    }

    // Summed over a series of any length, a row that reads land is no longer linear. The relaxation keeps the side
    // that more land makes harder to meet, at the least land that there can be.
    private void AddAtLeastLand(Row row, double factor, Terms terms, int owner)
    {
        var smallest = classes.Where(plots => plots.Count is null).Min(AreaOf);
        var shift = factor * Math.Max(AreaOf(classes[owner]), LeastPlots * smallest);
        terms.RemoveAll(term => term.IsSite || term.Move == classes[term.Class].Use);
        var side = factor > 0
            ? row with { Lower = double.NegativeInfinity, Upper = row.Upper - shift }
            : row with { Lower = row.Lower - shift, Upper = double.PositiveInfinity };
        rows.AddForExistingPlot(side, terms, owner);
    }

    private double AreaOf(ClassDraft plots) => model.Facts[plots.Plot.Index].Area;
}
