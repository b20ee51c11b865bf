using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;
using Terms = System.Collections.Generic.List<(int Class, int Move, double Value)>;

namespace CropLang.Compiler.Lowering;

/// <summary>Lowers requirements, includes and the objective to rows and costs.</summary>
internal sealed class RowBuilder(BoundModel model, IReadOnlyList<ClassDraft> classes, CoefficientEvaluator evaluator, CancellationToken cancellation)
{
    private readonly List<Row> rows = [];
    private readonly List<MatrixEntry>[] entries = [.. classes.Select(_ => new List<MatrixEntry>())];
    private readonly ILookup<Plot, int> classesOf = Enumerable.Range(0, classes.Count).ToLookup(c => classes[c].Plot);
    private readonly double[][] costs = [.. classes.Select(plots => plots.CanMake.Select(can => can ? 0 : double.PositiveInfinity).Append(0).ToArray())];

    public IReadOnlyList<Row> Rows => rows;

    public double FixedCost { get; private set; }

    public IReadOnlyList<PlotClass> Classes() =>
        [.. classes.Select((plots, c) => new PlotClass(plots.Plots, plots.Count, plots.Graph, plots.Start, costs[c], SparseMatrix.Of(entries[c], plots.Use + 1)))];

    public void Add(Objective objective)
    {
        var slice = Slice.Whole(model.Calendar);
        var form = new LinearForm().Add(objective.Value, objective.Maximize ? -1 : 1, slice.ToPlace(model));
        FixedCost = form.Constant;
        foreach (var (c, move, value) in TermsOf(form, slice, Enumerable.Range(0, classes.Count)))
            costs[c][move] += value;
    }

    public void Add(Requirement rule)
    {
        foreach (var slice in rule.Slices)
        {
            foreach (var (form, lower, upper) in Links(rule, slice))
            {
                if (slice.Plot is null)
                    AddRow(new Row(lower, upper, rule, slice.Describe()), TermsOf(form, slice, Enumerable.Range(0, classes.Count)));
                foreach (var owner in slice.Plot is null ? [] : classesOf[slice.Plot])
                    AddPlotRow(new Row(lower, upper, rule, $"{slice.Plot!.Name}, {slice.Describe()}".TrimEnd(',', ' ')), form, slice, owner);
            }
        }
    }

    public void Add(IncludeRule rule)
    {
        for (var c = 0; c < classes.Count; c++)
        {
            var plots = classes[c];
            Terms terms = [.. Enumerable.Range(0, plots.Use).Where(m => plots.CanMake[m] && rule.Crops.Contains(model.Crops[plots.Graph.Moves[m].Crop])).Select(m => (c, m, 1.0))];
            AddForExistingPlot(new Row(1, double.PositiveInfinity, rule, plots.Plot.Name), terms, c, 0);
        }
    }

    /// <summary>Asks for at least so many plots under <c>count any</c>.</summary>
    public void AddLeastPlots(int count) => AddRow(
        new Row(count, double.PositiveInfinity, null, "plots"), [.. Enumerable.Range(0, classes.Count).Where(c => classes[c].Count is null).Select(c => (c, classes[c].Use, 1.0))]);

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
            terms.AddRange(evaluator.Of(form, slice, classes[c]).Select(pair => (c, pair.Key, pair.Value)));
        }

        return terms;
    }

    private void AddPlotRow(Row row, LinearForm form, Slice slice, int owner)
    {
        var terms = TermsOf(form, slice, form.Land == 0 ? [owner] : Enumerable.Range(0, classes.Count));
        terms.RemoveAll(term => term.Class != owner && term.Move != classes[term.Class].Use);

        // Summed over a series of any length, a row that reads land is no longer linear. The relaxation does without it.
        if (form.Land != 0 && classes[owner].Count is null)
            return;
        AddForExistingPlot(row, terms, owner, form.Land == 0 ? 0 : form.Land * classes.Sum(plots => (plots.Count ?? 0) * model.Facts[plots.Plot.Index].Area));
    }

    // Under count any, a plot exists only if it is used, and only then do its rows hold. Where it is not, the terms
    // of the other plots add up to somewhere between 0 and othersAtMost.
    private void AddForExistingPlot(Row row, Terms terms, int owner, double othersAtMost)
    {
        if (!classes[owner].Plot.IsUnlimited)
        {
            AddRow(row, terms);
            return;
        }

        var use = classes[owner].Use;
        Terms Switched(double by) =>
            [.. terms.Where(term => (term.Class, term.Move) != (owner, use)), (owner, use, by + terms.Where(term => (term.Class, term.Move) == (owner, use)).Sum(term => term.Value))];
        var (least, most) = (Math.Min(0, othersAtMost), Math.Max(0, othersAtMost));
        if (Numbers.IsFinite(row.Lower))
            AddRow(row with { Lower = least, Upper = double.PositiveInfinity }, Switched(least - row.Lower));
        if (Numbers.IsFinite(row.Upper))
            AddRow(row with { Lower = double.NegativeInfinity, Upper = most }, Switched(most - row.Upper));
    }

    private void AddRow(Row row, Terms terms)
    {
        // A demand for nothing, and its like, can never fail.
        var lower = row.Lower <= 0 && terms.All(term => term.Value >= 0) ? double.NegativeInfinity : row.Lower;
        var upper = row.Upper >= 0 && terms.All(term => term.Value <= 0) ? double.PositiveInfinity : row.Upper;
        if (double.IsNegativeInfinity(lower) && double.IsPositiveInfinity(upper))
            return;

        foreach (var (c, move, value) in terms.Where(term => term.Value != 0))
            entries[c].Add(new MatrixEntry(move, rows.Count, value));
        rows.Add(row with { Lower = lower, Upper = upper });
    }
}
