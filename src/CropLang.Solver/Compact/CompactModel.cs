using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// The whole problem as one integer program: a flow on the graph of each plot, with the rows and conflicts over it
/// (Alfandari et al., (1)-(4)). Equal plots share one flow of as many units. Among trees, the layout says how many that
/// is (the MIP of Maqrot et al.).
/// </summary>
internal sealed class CompactModel : ICompactModel
{
    private readonly Problem problem;
    private readonly List<FlowNetwork> networks = [];
    private readonly Dictionary<Column, int> idleColumns = [];
    private readonly Dictionary<int, int> conflictRows = [];
    private readonly SoftRows soft;

    /// <summary><paramref name="isFolded"/> relaxes a layout as <see cref="LayoutProgram"/> says; such a model decodes to nothing.</summary>
    public CompactModel(Problem problem, CancellationToken cancellation, bool isFolded = false)
    {
        this.problem = problem;
        Program.FixedCost = problem.Model.FixedCost;
        foreach (var row in problem.Model.Rows)
            Program.AddRow(row.Lower, row.Upper, row.Leeway);

        var countRows = new int?[problem.Classes.Length];
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var countRow = countRows[c] = (plots.IsInLayout ? 0 : plots.Count) is { } count ? Program.AddRow(count, count) : null;
            foreach (var idle in problem.IdleRotations[c])
            {
                var column = new Column(c, idle);
                idleColumns[column] = Program.AddColumn(problem.CostOf(column), plots.Count!.Value, [(countRow!.Value, 1), .. idle.Moves.SelectMany(move => TermsOf(c, move))]);
            }

            foreach (var (entries, capacity) in Split(plots))
            {
                cancellation.ThrowIfCancellationRequested();
                networks.Add(new FlowNetwork(Program, c, plots, entries, capacity, countRow, move => TermsOf(c, move)));
            }
        }

        soft = new SoftRows(Program, problem);
        if (problem.Model.Layout is { TreeClasses: var trees })
            Layout = new LayoutProgram(Program, problem, k => k - countRows.Length is >= 0 and var t ? (trees[t].Cost, [.. trees[t].Terms]) : (0, [(countRows[k]!.Value, -1)]), isFolded);
    }

    public LinearProgram Program { get; } = new();

    public LayoutProgram? Layout { get; }

    public IReadOnlyList<FlowNetwork> Networks => networks;

    public IReadOnlyDictionary<Column, int> IdleColumns => idleColumns;

    /// <summary>The program's row for each row of the conflicts that some move takes up.</summary>
    public IReadOnlyDictionary<int, int> ConflictRows => conflictRows;

    /// <summary>About how many variables the model would have, without building it.</summary>
    public static long Size(Problem problem) => problem.Classes.GroupBy(plots => (plots.Graph, plots.Start.Entries, plots.Count))
        .Sum(alike => (long)alike.Count() * Split(alike.First()).Count() * alike.Key.Graph.ArcsOf(alike.Key.Entries).Count(isUsed => isUsed));

    public Proposal Decode(double[] values) => new(DecodeColumns(values), Layout?.Decode(values) ?? []);

    private Column[] DecodeColumns(double[] values) =>
    [
        .. idleColumns.SelectMany(pair => Enumerable.Repeat(pair.Key, (int)Math.Round(values[pair.Value]))),
        .. networks.SelectMany(network => network.Decode(values).Select(rotation => new Column(network.Class, rotation))),
    ];

    public double[] Encode(Solution solution)
    {
        var values = new double[Program.Costs.Count];
        var networksOf = networks.ToLookup(network => network.Class);
        Layout?.Encode(solution.Trees, values);
        foreach (var column in solution.Columns)
        {
            if (idleColumns.TryGetValue(column, out var idle))
                values[idle]++;
            else
                _ = networksOf[column.Class].Any(network => network.TryAdd(column.Rotation, values));
        }

        return soft.Complete(values);
    }

    // Several units in one cyclic flow could join into a path of several laps, which is no rotation. So either each
    // plot has a flow of its own, or each entry has.
    private static IEnumerable<(Entry[] Entries, int? Capacity)> Split(PlotClass plots) => plots switch
    {
        { Start.Entries.Length: 0 } => [],
        { Graph.IsCyclic: false } => [(plots.Start.Entries, plots.Count)],
        { Count: { } count } when count <= plots.Start.Entries.Length => Enumerable.Repeat((plots.Start.Entries, (int?)1), count),
        _ => plots.Start.Entries.Select(entry => (new[] { entry }, plots.Count)),
    };

    private List<(int Row, double Value)> TermsOf(int plotClass, int move)
    {
        List<(int, double)> terms = [.. problem.Classes[plotClass].Terms.Column(move).Select(entry => (entry.Row, entry.Value))];
        foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
        {
            for (var row = first; row < end; row++)
            {
                if (!conflictRows.TryGetValue(row, out var own))
                    conflictRows.Add(row, own = Program.AddRow(double.NegativeInfinity, 1));
                terms.Add((own, 1));
            }
        }

        return terms;
    }
}
