using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>
/// Mauri's Algorithm 2: column generation in which a column is the solution of a whole cluster, (21)-(24) or
/// (33)-(36).
/// </summary>
internal sealed class ClusterMaster : IDisposable
{
    // The rest of the budget is for the master in whole numbers.
    private const double GenerationShare = 0.75;

    // A column prices out, and the bound is short of the master, only by more than this share.
    private const double LeastGain = 1e-9;

    // A master with few columns and a tie for each planting has wild duals. From a good start, pricing is done this
    // share of the way from them to the best so far, until that finds no column.
    private const double Smoothing = 0.95;

    private readonly Job job;
    private readonly ClusterRelaxation relaxation;
    private readonly LinearProgram integer;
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
        integer = SoftRows.NewProgram(problem);
        for (var row = 0; row < problem.Rows.Length; row++)
            rows.Add(linear.AddRow(problem, row));
        for (var row = problem.Rows.Length; row < Links.Count; row++)
            AddRow(Links.Lower[row], Links.Upper[row]);
        for (var cluster = 0; cluster < relaxation.Clusters.Length; cluster++)
            AddRow(relaxation.CountOf(cluster), relaxation.CountOf(cluster));

        soft = new SoftRows(integer, problem);
        columns = [.. integer.Costs.Select(_ => Array.Empty<Column>())];
    }

    private LinkingRows Links => relaxation.Rows;

    /// <summary>The first columns are those of the best plan.</summary>
    public static void Run(Job job, ClusterRelaxation relaxation, double[]? start)
    {
        if (job.Board.Best is not { } first)
            return;
        using var master = new ClusterMaster(job, relaxation);
        master.AddPlan(first);
        master.Generate(start, job.Budget.Share(GenerationShare));
        master.SolveInIntegers();
    }

    public void Dispose() => linear.Dispose();

    private static double[] Towards(double[] duals, double[] best) =>
        [.. duals.Zip(best, (own, other) => own + (Smoothing * (other - own)))];

    private void AddRow(double lower, double upper)
    {
        integer.AddRow(lower, upper);
        rows.Add(linear.AddRow(lower, upper, Magnitudes.Ones, []));
    }

    private void Generate(double[]? start, Budget budget)
    {
        var first = relaxation.Evaluate(start ?? new double[Links.Count], budget);
        foreach (var (cluster, solution) in first.Solutions.Index())
        {
            if (start is not null && solution is not null)
                Add(cluster, solution);
        }

        var isImproving = true;
        var isSmoothed = start is not null && relaxation.BestDuals is not null;
        while (isImproving && linear.Solve(budget) && !linear.IsFirstPhase)
        {
            var cost = linear.Objective + job.Problem.Model.FixedCost;
            double[] duals = [.. Enumerable.Range(0, Links.Count).Select(row => Links.Admissible(row, rows[row].Dual))];
            var relaxed = relaxation.Evaluate(isSmoothed ? Towards(duals, relaxation.BestDuals!) : duals, budget);
            var improving = Enumerable.Range(0, relaxed.Solutions.Length)
                .Where(cluster => relaxed.Solutions[cluster] is { } solution && Improves(cluster, solution))
                .ToHashSet();
            foreach (var cluster in improving)
                Add(cluster, relaxed.Solutions[cluster]!);

            // Lines 10 to 15: a second column that fits beside the clusters before it.
            foreach (var (cluster, solution) in relaxation.MakeCompatible(relaxed, budget))
            {
                if (improving.Contains(cluster) && solution != relaxed.Solutions[cluster])
                    Add(cluster, solution);
            }

            // Both stopping rules: no column prices out, or the Lagrangian bound has met the master.
            isImproving =
                (improving.Count > 0 || isSmoothed) && job.Board.Bound.Safe < cost - (LeastGain * Math.Abs(cost));
            isSmoothed = start is not null && relaxation.BestDuals is not null && improving.Count > 0;
        }
    }

    private bool Improves(int cluster, ClusterSolution solution)
    {
        var reduced = default(ExactSum);
        reduced.Add(solution.Columns.Sum(job.Problem.CostOf));
        foreach (var (row, value) in TermsOf(cluster, solution))
            reduced.Add(-rows[row].Dual * value);
        return reduced.Value < -LeastGain * reduced.Size;
    }

    private void SolveInIntegers()
    {
        var earlierColumns = columns.Count;
        var counts = AddPlan(job.Board.Best!);
        var start = soft.Complete([.. new double[earlierColumns], .. counts]);
        new ProgramSolver(integer, job.Budget, Offer, _ => { }) { Start = start, Seed = job.Seed }.Solve();
    }

    private void Offer(double[] values)
    {
        var plan = new List<Column>();
        foreach (var (solution, value) in columns.Zip(values).Where(pair => pair.First.Length > 0))
            plan.AddRange(Enumerable.Repeat(solution, (int)Math.Round(value)).SelectMany(copy => copy));
        job.Offer(plan);
    }

    // Adds the columns of a plan, and tells how often it uses each.
    private List<double> AddPlan(Solution plan)
    {
        var parts = SplitByCluster(plan).ToList();
        foreach (var (cluster, solution, _) in parts)
            Add(cluster, new ClusterSolution(solution, Links.CopiesOf(cluster, plan.Columns)));
        return parts.ConvertAll(part => (double)part.Count);
    }

    // A cluster of one class may stand for many plots, and so have several solutions.
    private IEnumerable<(int Cluster, Column[] Solution, int Count)> SplitByCluster(Solution plan)
    {
        var byClass = plan.Columns.ToLookup(column => column.Class);
        foreach (var (cluster, classes) in relaxation.Clusters.Index())
        {
            if (classes is [var only])
            {
                foreach (var (column, count) in byClass[only].CountBy(column => column))
                    yield return (cluster, [column], count);
            }
            else
            {
                yield return (cluster, [.. classes.Select(c => byClass[c].First())], 1);
            }
        }
    }

    private void Add(int cluster, ClusterSolution solution)
    {
        var terms = TermsOf(cluster, solution);
        var cost = solution.Columns.Sum(job.Problem.CostOf);
        integer.AddColumn(cost, relaxation.CountOf(cluster), terms);
        linear.Add([(new MasterVariable(null, cost), terms.Select(term => (rows[term.Row], term.Value)))]);
        columns.Add(solution.Columns);
    }

    private List<(int Row, double Value)> TermsOf(int cluster, ClusterSolution solution) =>
        [.. Links.TermsOf(solution), (Links.Count + cluster, 1)];
}
