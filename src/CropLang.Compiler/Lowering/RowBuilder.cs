using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using Terms = System.Collections.Generic.List<CropLang.Compiler.Lowering.Term>;

namespace CropLang.Compiler.Lowering;

/// <summary>A coefficient on a move of a class, or on a tree site.</summary>
internal readonly record struct Term(int Class, int Move, double Value)
{
    public bool IsSite => Class < 0;

    public static Term OfSite(int site, double value) => new(-1, site, value);
}

/// <summary>Collects the rows and the costs.</summary>
internal sealed class RowBuilder(
    BoundModel model, IReadOnlyList<ClassDraft> classes, TreeGeometry geometry, CancellationToken cancellation)
{
    private const int MostTerms = 20_000_000;

    // The penalties of all rows together must still be a finite number.
    private const double MostPenalty = 1e300;

    private readonly List<Row> rows = [];
    private readonly List<MatrixEntry>[] entries = [.. classes.Select(_ => new List<MatrixEntry>())];
    private readonly List<MatrixEntry> siteEntries = [];
    private readonly ILookup<Plot, int> classesOf = Enumerable.Range(0, classes.Count).ToLookup(c => classes[c].Plot);
    private readonly double[][] costs = [.. classes.Select(BlankCosts)];
    private readonly double[] siteCosts = new double[geometry.Sites.Count];
    private long termCount;

    public IReadOnlyList<Row> Rows => rows;

    public double FixedCost { get; set; }

    public double CostRounding { get; set; }

    public IReadOnlyList<PlotClass> Classes() => [.. classes.Select((plots, c) =>
    {
        var terms = SparseMatrix.Of(entries[c], plots.Use + 1);
        return new PlotClass(plots.Plots, plots.Count, plots.Graph, plots.Start, costs[c], terms)
        {
            Name = plots.Name,
            IsInLayout = geometry.CellOf[plots.Plot.Index] >= 0,
        };
    })];

    public TreeLayout? Layout() => model.Trees.Count == 0
        ? null
        : LayoutBuilder.Build(model, geometry, classes, siteCosts, SparseMatrix.Of(siteEntries, siteCosts.Length));

    /// <summary>The classes of a plot that stands alone: one for each cover that it can come under.</summary>
    public IEnumerable<int> ClassesOf(Plot plot) => classesOf[plot];

    /// <summary>
    /// The classes that share a row about one plot. In a series of any length, each class has rows of its own.
    /// </summary>
    public IEnumerable<int[]> HoldingsOf(Plot plot) =>
        plot.IsUnlimited ? classesOf[plot].Select(c => new[] { c }) : [[.. classesOf[plot]]];

    public IEnumerable<int[]> Holdings() => model.Plots.SelectMany(HoldingsOf);

    public Terms Counting(IEnumerable<int> among, Func<Move, bool> isCounted, double value = 1) =>
        [.. among.SelectMany(c => Enumerable.Range(0, classes[c].Use)
            .Where(m => classes[c].CanMake[m] && isCounted(classes[c].Graph.Moves[m]))
            .Select(m => new Term(c, m, value)))];

    public void Charge(Terms terms)
    {
        foreach (var term in terms)
            (term.IsSite ? siteCosts : costs[term.Class])[term.Move] += term.Value;
    }

    /// <summary>Asks every plot for one of some moves, or for a tree.</summary>
    public void AddOnEachPlot(Rule rule, Func<Move, bool> isCounted)
    {
        foreach (var (owners, plot) in Holdings().Select(owners => (owners, classes[owners[0]].Plot)))
        {
            var trees = geometry.SitesOn(plot).Select(site => Term.OfSite(site, 1));
            Terms terms = [.. Counting(owners, isCounted), .. trees];
            AddForExistingPlot(new Row(1, double.PositiveInfinity, rule, plot.Name) { Step = 1 }, terms, owners[0]);
        }
    }

    /// <summary>Asks for at least so many plots under <c>count any</c>.</summary>
    public void AddLeastPlots(int count)
    {
        var uses = Enumerable.Range(0, classes.Count)
            .Where(c => classes[c].Count is null)
            .Select(c => new Term(c, classes[c].Use, 1));
        AddRow(new Row(count, double.PositiveInfinity, null, "plots"), [.. uses]);
    }

    /// <summary>
    /// Under <c>count any</c>, a plot exists only if it is used, and only then do its rows hold. Where it is not, the
    /// terms of the other plots add up to somewhere between 0 and <paramref name="othersAtMost"/>.
    /// </summary>
    public void AddForExistingPlot(Row row, Terms terms, int owner, double othersAtMost = 0)
    {
        if (!classes[owner].Plot.IsUnlimited)
        {
            AddRow(row, terms);
            return;
        }

        if (classes[owner].Name is null)
            row = row with { LandInOwnRow = Math.Sign(othersAtMost) };

        // One row stands for all the plots of a series, and each of them may use the tolerance.
        var leeway = classes[owner].Count is null ? RowTightener.WithGrain(row, terms).Leeway : 0;
        Terms WithUse(double value) => [.. terms, new Term(owner, classes[owner].Use, value)];
        var (least, most) = (Math.Min(0, othersAtMost), Math.Max(0, othersAtMost));
        if (Numbers.IsFinite(row.Lower))
            AddRow(row with { Lower = least, Upper = double.PositiveInfinity }, WithUse(least - row.Lower + leeway));
        if (Numbers.IsFinite(row.Upper))
            AddRow(row with { Lower = double.NegativeInfinity, Upper = most }, WithUse(most - row.Upper - leeway));
    }

    /// <summary>Terms on one move are added up.</summary>
    public void AddRow(Row row, Terms terms)
    {
        cancellation.ThrowIfCancellationRequested();
        row = RowTightener.Tighten(row, terms);
        if (double.IsNegativeInfinity(row.Lower) && double.IsPositiveInfinity(row.Upper))
            return;
        if (row.Rule is { IsSoft: true } preference && row.Weight * Math.Max(row.Lower, -row.Upper) > MostPenalty)
        {
            const string Range = "at most 1e300: lower the weight, or what the rule asks for";
            throw new ModelException(
                ValueErrors.OutOfRange(preference.Location, "the cost of missing this", "so high", Range));
        }

        termCount += terms.Count;
        if (termCount > MostTerms)
        {
            var at = row.Rule?.Location ?? model.Calendar.Location;
            throw new ModelException(
                SizeErrors.TooLarge(at, "terms in its rows", MostTerms, "take fewer plots or longer periods"));
        }

        foreach (var term in terms.Where(term => term.Value != 0))
            (term.IsSite ? siteEntries : entries[term.Class]).Add(new MatrixEntry(term.Move, rows.Count, term.Value));
        rows.Add(row);
    }

    // By move, and last for the plot's use: nothing yet, or infinity for a move that cannot be made.
    private static double[] BlankCosts(ClassDraft plots) =>
        [.. plots.CanMake.Select(can => can ? 0 : double.PositiveInfinity), 0];
}
