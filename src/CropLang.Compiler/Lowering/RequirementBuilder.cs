using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;
using Terms = System.Collections.Generic.List<CropLang.Compiler.Lowering.Term>;

namespace CropLang.Compiler.Lowering;

/// <summary>Lowers requirements to rows, and the objective to costs.</summary>
internal sealed class RequirementBuilder(
    BoundModel model, IReadOnlyList<ClassDraft> classes, TreeGeometry geometry, CoefficientEvaluator evaluator, RowBuilder rows, CancellationToken cancellation)
{
    private IEnumerable<int> AllClasses => Enumerable.Range(0, classes.Count);

    public void Add(Objective objective)
    {
        var slice = Slice.Whole(model.Calendar);
        var form = new LinearForm().Add(objective.Value, objective.Maximize ? -1 : 1, slice.ToPlace(model));
        rows.FixedCost = form.Constant;
        rows.Charge(TermsOf(form, slice, AllClasses));
    }

    public void Add(Requirement rule)
    {
        foreach (var slice in rule.Slices)
        {
            foreach (var (form, lower, upper) in Links(rule, slice))
            {
                if (slice.Plot is null)
                    rows.AddRow(new Row(lower, upper, rule, slice.Describe()), TermsOf(form, slice, AllClasses));
                foreach (var owners in slice.Plot is null ? [] : rows.HoldingsOf(slice.Plot))
                    AddPlotRow(new Row(lower, upper, rule, $"{slice.Plot!.Name}, {slice.Describe()}".TrimEnd(',', ' ')), form, slice, owners);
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
            if (links is [.., var last] && last.Form.HasSameTerms(form) && Math.Max(lower, last.Lower) <= Math.Min(upper, last.Upper))
                links[links.Count - 1] = (form, Math.Max(lower, last.Lower), Math.Min(upper, last.Upper));
            else
                links.Add((form, lower, upper));
        }

        return links;
    }

    private Terms TermsOf(LinearForm form, Slice slice, IEnumerable<int> among)
    {
        var terms = new Terms();
        foreach (var c in among)
        {
            cancellation.ThrowIfCancellationRequested();
            terms.AddRange(evaluator.Of(form, slice, classes[c]).Select(pair => new Term(c, pair.Key, pair.Value)));
        }

        foreach (var site in form.Land == 0 && form.Trees.Count == 0 ? [] : form.Land == 0 && slice.Plot is { } only ? geometry.SitesOn(only) : Enumerable.Range(0, geometry.Sites.Count))
            terms.Add(Term.OfSite(site, evaluator.Of(form, slice, geometry.Sites[site].Tree, geometry.Cells[geometry.Sites[site].Cell].Plot)));
        return terms;
    }

    private void AddPlotRow(Row row, LinearForm form, Slice slice, int[] owners)
    {
        var terms = TermsOf(form, slice, form.Land == 0 ? owners : AllClasses);
        terms.RemoveAll(term => !term.IsSite && !owners.Contains(term.Class) && term.Move != classes[term.Class].Use);

        // Summed over a series of any length, a row that reads land is no longer linear. The relaxation does without it.
        if (form.Land != 0 && classes[owners[0]].Count is null)
            return;
        rows.AddForExistingPlot(row, terms, owners[0], form.Land == 0 ? 0 : form.Land * classes.Sum(plots => (plots.Count ?? 0) * model.Facts[plots.Plot.Index].Area));
    }
}
