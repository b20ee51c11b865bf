using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// The whole problem as one integer program: a flow on the graph of each plot, with the rows and conflicts over it
/// (Alfandari et al., (1)-(4)). Equal plots share one flow of as many units. Among trees, the layout says how many
/// that is (the MIP of Maqrot et al.).
/// </summary>
internal sealed class CompactModel : ICompactModel
{
    private readonly Problem problem;
    private readonly List<FlowNetwork> networks = [];
    private readonly Dictionary<Column, int> idleColumns = [];
    private readonly LazyRows conflictRows;
    private readonly SoftRows soft;

    // By class: the row that counts its plots, unless there may be any number.
    private readonly int?[] countRows;

    public CompactModel(Problem problem, CancellationToken cancellation, LayoutRows layoutRows = LayoutRows.Plain)
    {
        this.problem = problem;
        Program = SoftRows.NewProgram(problem);
        conflictRows = LazyRows.AtMostOne(Program);
        countRows = new int?[problem.Classes.Length];
        for (var c = 0; c < problem.Classes.Length; c++)
            AddClass(c, cancellation);
        soft = new SoftRows(Program, problem);
        if (problem.HasTrees)
            Layout = new LayoutProgram(Program, problem, UnitOfTally, layoutRows);
    }

    public LinearProgram Program { get; }

    public LayoutProgram? Layout { get; }

    public IReadOnlyList<FlowNetwork> Networks => networks;

    public IReadOnlyDictionary<Column, int> IdleColumns => idleColumns;

    /// <summary>The program's row for each row of the conflicts that some move takes up.</summary>
    public IReadOnlyDictionary<int, int> ConflictRows => conflictRows.ByKey;

    /// <summary>About how many variables the model would have, without building it.</summary>
    public static long Size(Problem problem)
    {
        static long SizeOf(PlotClass plots) =>
            (long)Split(plots).Count() * plots.Graph.ArcsOf(plots.Start.Entries).Count(isUsed => isUsed);
        var groups = problem.Classes.GroupBy(plots => (plots.Graph, plots.Start.Entries, plots.Count));
        return groups.Sum(alike => alike.Count() * SizeOf(alike.First()));
    }

    public Proposal Decode(double[] values)
    {
        var idle = idleColumns.SelectMany(pair => Enumerable.Repeat(pair.Key, (int)Math.Round(values[pair.Value])));
        var planted = from network in networks
                      from rotation in network.Decode(values)
                      select new Column(network.Class, rotation);
        return new Proposal([.. idle, .. planted], Layout?.Decode(values) ?? []);
    }

    public double[] Encode(Solution solution)
    {
        var values = new double[Program.Costs.Count];
        var networksOf = networks.ToLookup(network => network.Class);
        Layout?.Encode(solution.Trees, values);
        foreach (var column in solution.Columns)
        {
            if (idleColumns.TryGetValue(column, out var idle))
            {
                values[idle]++;
                continue;
            }

            foreach (var network in networksOf[column.Class])
            {
                if (network.TryAdd(column.Rotation, values))
                    break;
            }
        }

        return soft.Complete(values);
    }

    // Several units in one cyclic flow could join into a path of several laps, which is no rotation. So either each
    // plot has a flow of its own, or each entry has.
    private static IEnumerable<(Entry[] Entries, int? Capacity)> Split(PlotClass plots) => plots switch
    {
        { Start.Entries.Length: 0 } => [],
        { Graph.IsCyclic: false } => [(plots.Start.Entries, plots.Count)],
        { Count: { } count } when count <= plots.Start.Entries.Length =>
            Enumerable.Repeat((plots.Start.Entries, (int?)1), count),
        _ => plots.Start.Entries.Select(entry => (new[] { entry }, plots.Count)),
    };

    private void AddClass(int plotClass, CancellationToken cancellation)
    {
        var plots = problem.Classes[plotClass];

        // Among trees, the layout adds the plots to this row.
        var fixedCount = plots.IsInLayout ? 0 : plots.Count;
        int? countRow = fixedCount is { } count ? Program.AddRow(count, count) : null;
        countRows[plotClass] = countRow;
        List<(int Row, double Value)> TermsOfMove(int move) => TermsOf(plotClass, move);
        foreach (var idle in problem.IdleRotations[plotClass])
        {
            var column = new Column(plotClass, idle);
            List<(int, double)> terms = [(countRow!.Value, 1), .. idle.Moves.SelectMany(TermsOfMove)];
            idleColumns[column] = Program.AddColumn(problem.CostOf(column), plots.Count!.Value, terms);
        }

        foreach (var (entries, capacity) in Split(plots))
        {
            cancellation.ThrowIfCancellationRequested();
            networks.Add(new FlowNetwork(Program, plotClass, plots, entries, capacity, countRow, TermsOfMove));
        }
    }

    // A cell is one more plot for its class's flow, and a tree has its own cost and terms.
    private (double Cost, List<(int Row, double Value)> Terms) UnitOfTally(int entry)
    {
        if (entry < problem.Classes.Length)
            return (0, [(countRows[entry]!.Value, -1)]);
        var trees = problem.Layout.TreeClasses[entry - problem.Classes.Length];
        return (trees.Cost, [.. trees.Terms]);
    }

    private List<(int Row, double Value)> TermsOf(int plotClass, int move)
    {
        var terms = problem.Classes[plotClass].Terms.Column(move).Select(entry => (entry.Row, entry.Value)).ToList();
        foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
        {
            for (var row = first; row < end; row++)
                terms.Add((conflictRows.RowOf(row), 1));
        }

        return terms;
    }
}
