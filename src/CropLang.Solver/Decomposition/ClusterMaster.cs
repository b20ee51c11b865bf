using CropLang.Solver.Core;
using CropLang.Solver.Highs;

namespace CropLang.Solver.Decomposition;

/// <summary>Mauri's Algorithm 2: column generation in which a column is the solution of a whole cluster, (21)-(24) or (33)-(36).</summary>
internal sealed class ClusterMaster : IDisposable
{
    // The rest of the time is for the master in whole numbers.
    private const double GenerationShare = 0.75;

    private readonly Job job;
    private readonly ClusterRelaxation relaxation;
    private readonly LinearProgram program = new();
    private readonly HighsInstance highs = new();
    private readonly SoftRows soft;
    private readonly double scale;

    // By variable. Those by which a preference is missed have none.
    private readonly List<Column[]> columns;

    private ClusterMaster(Job job, ClusterRelaxation relaxation)
    {
        (this.job, this.relaxation, scale, program.FixedCost) = (job, relaxation, CostScale.Of(job.Problem.Stakes), job.Problem.Model.FixedCost);
        foreach (var (lower, upper) in Rows.Lower.Zip(Rows.Upper))
            program.AddRow(lower, upper);
        for (var cluster = 0; cluster < relaxation.Clusters.Length; cluster++)
            program.AddRow(relaxation.CountOf(cluster), relaxation.CountOf(cluster));
        soft = new SoftRows(program, job.Problem);
        columns = [.. program.Costs.Select(_ => Array.Empty<Column>())];
        highs.Set("presolve", "off");
        highs.Set("simplex_strategy", "0");
        highs.Load(program, scale, isInteger: false);
    }

    private LinkingRows Rows => relaxation.Rows;

    /// <summary>The first columns are those of the best plan.</summary>
    public static void Run(Job job, ClusterRelaxation relaxation)
    {
        if (job.Board.Best is not { } first)
            return;
        using var master = new ClusterMaster(job, relaxation);
        master.Add(first);
        master.Generate(job.Deadline.Share(GenerationShare));
        master.SolveInIntegers();
    }

    public void Dispose() => highs.Dispose();

    private void Generate(Deadline deadline)
    {
        relaxation.Evaluate(new double[Rows.Lower.Count], deadline);
        for (var isImproving = true; isImproving && highs.Run(deadline) == HighsOutcome.Optimal;)
        {
            var (cost, all) = (highs.Objective / scale, highs.Solution().Duals);
            double[] duals = [.. Rows.Lower.Select((_, row) => Rows.Admissible(row, all[row] / scale))];
            var relaxed = relaxation.Evaluate(duals, deadline);
            bool Improves(int cluster, Column[] solution) =>
                (scale * solution.Sum(job.Problem.CostOf)) - all[duals.Length + cluster] - Rows.TermsOf(cluster, solution, duals).Sum(term => all[term.Row] * term.Value) < -1e-6;
            var improving = Enumerable.Range(0, relaxed.Solutions.Length).Where(cluster => relaxed.Solutions[cluster] is { } solution && Improves(cluster, solution)).ToHashSet();
            foreach (var cluster in improving)
                Add(cluster, relaxed.Solutions[cluster]!, duals);

            // Lines 10 to 15: a second column that fits beside the clusters before it.
            foreach (var (cluster, solution) in relaxation.MakeCompatible(relaxed, deadline).Where(pair => improving.Contains(pair.Cluster) && pair.Columns != relaxed.Solutions[pair.Cluster]))
                Add(cluster, solution, duals);

            // Both stopping rules: no column prices out, or the Lagrangian bound has met the master.
            isImproving = improving.Count > 0 && job.Board.Bound < cost - (1e-9 * Math.Abs(cost));
        }
    }

    private void SolveInIntegers()
    {
        var (first, counts) = (columns.Count, Add(job.Board.Best!));
        void Offer(double[] values) =>
            job.Board.Offer([.. columns.SelectMany((solution, j) => Enumerable.Repeat(solution, solution.Length > 0 ? (int)Math.Round(values[j]) : 0)).SelectMany(solution => solution)]);
        new IntegerSolver(program, job.Deadline, Offer, _ => { }) { Start = soft.Complete([.. new double[first], .. counts]), Seed = job.Seed }.Solve();
    }

    // Adds the columns of a plan, and tells how often it uses each.
    private List<double> Add(Solution plan)
    {
        var byClass = plan.Columns.ToLookup(column => column.Class);
        var parts = relaxation.Clusters.SelectMany((classes, cluster) => classes is [var only]
            ? byClass[only].CountBy(column => column).Select(pair => (Cluster: cluster, Columns: new[] { pair.Key }, Count: pair.Value))
            : [(cluster, [.. classes.Select(c => byClass[c].First())], 1)]).ToList();

        // At these duals the copies that are worth most are those whose originals stand.
        var duals = new double[Rows.Lower.Count];
        foreach (var (row, _) in parts.SelectMany(part => Rows.TermsOf(part.Cluster, part.Columns, duals)).Where(term => term.Value > 0))
            duals[row] = -1;
        parts.ForEach(part => Add(part.Cluster, part.Columns, duals));
        return parts.ConvertAll(part => (double)part.Count);
    }

    private void Add(int cluster, Column[] solution, double[] duals)
    {
        List<(int, double)> terms = [.. Rows.TermsOf(cluster, solution, duals), (Rows.Lower.Count + cluster, 1)];
        var (cost, block) = (solution.Sum(job.Problem.CostOf), new LinearProgram());
        program.AddColumn(cost, relaxation.CountOf(cluster), terms);
        block.AddColumn(scale * cost, double.PositiveInfinity, terms);
        highs.AddColumns(block);
        columns.Add(solution);
    }
}
