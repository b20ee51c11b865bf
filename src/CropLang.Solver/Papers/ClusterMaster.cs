using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>
/// Mauri's Algorithm 2: column generation in which a column is the solution of a whole cluster, (21)-(24) or (33)-(36).
/// </summary>
internal sealed class ClusterMaster : IDisposable
{
    // The rest of the budget is for the master in whole numbers.
    private const double GenerationShare = 0.75;

    // A column prices out, and the bound is short of the master, only by more than this share.
    private const double LeastGain = 1e-9;

    private readonly Job job;
    private readonly ClusterRelaxation relaxation;
    private readonly LinearProgram integer = new();
    private readonly MasterProgram linear;
    private readonly List<MasterRow> rows = [];
    private readonly SoftRows soft;

    // By variable of the integer program. Those by which a preference is missed have none.
    private readonly List<Column[]> columns;

    private ClusterMaster(Job job, ClusterRelaxation relaxation)
    {
        this.job = job;
        this.relaxation = relaxation;
        var problem = job.Problem;
        linear = new MasterProgram(problem);
        integer.FixedCost = problem.Model.FixedCost;
        foreach (var (r, row) in problem.Rows.Index())
        {
            integer.AddRow(row.Lower, row.Upper, row.Leeway);
            rows.Add(linear.AddRow(problem, r));
        }

        var counts = Enumerable.Range(0, relaxation.Clusters.Length).Select(cluster => (double)relaxation.CountOf(cluster));
        foreach (var (lower, upper) in Links.Lower.Concat(counts).Zip(Links.Upper.Concat(counts)).Skip(rows.Count))
        {
            integer.AddRow(lower, upper);
            rows.Add(linear.AddRow(lower, upper, Magnitudes.Ones, []));
        }

        soft = new SoftRows(integer, problem);
        columns = [.. integer.Costs.Select(_ => Array.Empty<Column>())];
    }

    private LinkingRows Links => relaxation.Rows;

    /// <summary>The first columns are those of the best plan.</summary>
    public static void Run(Job job, ClusterRelaxation relaxation)
    {
        if (job.Board.Best is not { } first)
            return;
        using var master = new ClusterMaster(job, relaxation);
        master.Add(first);
        master.Generate(job.Budget.Share(GenerationShare));
        master.SolveInIntegers();
    }

    public void Dispose() => linear.Dispose();

    private void Generate(Budget budget)
    {
        relaxation.Evaluate(new double[Links.Lower.Count], budget);
        var isImproving = true;
        while (isImproving && linear.Solve(budget) && !linear.IsFirstPhase)
        {
            var cost = linear.Objective + job.Problem.Model.FixedCost;
            double[] duals = [.. Links.Lower.Select((_, row) => Links.Admissible(row, rows[row].Dual))];
            var relaxed = relaxation.Evaluate(duals, budget);
            var improving = Enumerable.Range(0, relaxed.Solutions.Length)
                .Where(cluster => relaxed.Solutions[cluster] is { } solution && Improves(cluster, solution, duals))
                .ToHashSet();
            foreach (var cluster in improving)
                Add(cluster, relaxed.Solutions[cluster]!, duals);

            // Lines 10 to 15: a second column that fits beside the clusters before it.
            foreach (var (cluster, solution) in relaxation.MakeCompatible(relaxed, budget))
            {
                if (improving.Contains(cluster) && solution != relaxed.Solutions[cluster])
                    Add(cluster, solution, duals);
            }

            // Both stopping rules: no column prices out, or the Lagrangian bound has met the master.
            isImproving = improving.Count > 0 && job.Board.Bound.Safe < cost - (LeastGain * Math.Abs(cost));
        }
    }

    private bool Improves(int cluster, Column[] solution, double[] duals)
    {
        var reduced = default(ExactSum);
        reduced.Add(solution.Sum(job.Problem.CostOf));
        foreach (var (row, value) in TermsOf(cluster, solution, duals))
            reduced.Add(-rows[row].Dual * value);
        return reduced.Value < -LeastGain * reduced.Size;
    }

    private void SolveInIntegers()
    {
        double[] start = [.. new double[columns.Count], .. Add(job.Board.Best!)];
        IEnumerable<Column> Taken(Column[] solution, double value) =>
            Enumerable.Repeat(solution, solution.Length > 0 ? (int)Math.Round(value) : 0).SelectMany(own => own);
        void Offer(double[] values) => job.Offer([.. columns.Zip(values, Taken).SelectMany(taken => taken)]);
        new ProgramSolver(integer, job.Budget, Offer, _ => { }) { Start = soft.Complete(start), Seed = job.Seed }.Solve();
    }

    // Adds the columns of a plan, and tells how often it uses each.
    private List<double> Add(Solution plan)
    {
        var byClass = plan.Columns.ToLookup(column => column.Class);
        var parts = relaxation.Clusters.SelectMany((classes, cluster) => classes is [var only]
            ? byClass[only].CountBy(column => column).Select(pair => (Cluster: cluster, Columns: new[] { pair.Key }, Count: pair.Value))
            : [(cluster, [.. classes.Select(c => byClass[c].First())], 1)]).ToList();

        // At these duals the copies that are worth most are those whose originals stand.
        var duals = new double[Links.Lower.Count];
        foreach (var (row, value) in parts.SelectMany(part => Links.TermsOf(part.Cluster, part.Columns, duals)))
            duals[row] = value > 0 ? -1 : duals[row];
        parts.ForEach(part => Add(part.Cluster, part.Columns, duals));
        return parts.ConvertAll(part => (double)part.Count);
    }

    private void Add(int cluster, Column[] solution, double[] duals)
    {
        var terms = TermsOf(cluster, solution, duals);
        var cost = solution.Sum(job.Problem.CostOf);
        integer.AddColumn(cost, relaxation.CountOf(cluster), terms);
        linear.Add([(new MasterVariable(null, cost), terms.Select(term => (rows[term.Row], term.Value)))]);
        columns.Add(solution);
    }

    private List<(int Row, double Value)> TermsOf(int cluster, Column[] solution, double[] duals) =>
        [.. Links.TermsOf(cluster, solution, duals), (Links.Lower.Count + cluster, 1)];
}
