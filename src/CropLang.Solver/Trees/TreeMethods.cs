using CropLang.Solver.Compact;
using CropLang.Solver.Core;
using CropLang.Solver.Highs;
using CropLang.Solver.Methods;

namespace CropLang.Solver.Trees;

/// <summary>The methods for models with trees.</summary>
internal static class TreeMethods
{
    private const int LargestDiagram = 4_000_000;

    // With more entries in the tally than this, few layouts share one, and HiGHS's branching does better than the diagram.
    private const int LargestSharedTally = 12;
    private const int LargestCellProgram = 1_500_000;

    public static IReadOnlyDictionary<string, Action<Job>> ByName { get; } = new Dictionary<string, Action<Job>>
    {
        ["auto"] = Auto,
        ["compact"] = CompactMethod.Run,
        ["cells"] = Cells,
        ["aggregated"] = CompactMethod.Run,
        ["benders"] = job => job.RunTogether(BendersMethod.Run),
    };

    /// <summary>What <c>auto</c> does, for <c>crop explain</c>.</summary>
    public static IEnumerable<string> Reasons(Problem problem) =>
    [
        "bound: the linear relaxation, with the rows of cells that have like surroundings added up",
        "plans: annealing on the trees, from patterns and scored by Benders cuts; then the crops for the best layouts",
        PrefersProgram(problem, CompactModel.Size(problem))
            ? "proof: the aggregated model on HiGHS, since few cells are alike"
            : "proof: a search of all layouts in a decision diagram, if the field is narrow enough for one",
    ];

    private static bool FitsProgram(Problem problem, long flowSize) => flowSize + problem.Layout.Cells.Sum(cell => 2L * cell.CoveredBy.Length) <= Strategy.LargestCompactModel;

    private static bool PrefersProgram(Problem problem, long flowSize) =>
        problem.TallySize > Math.Min(LargestSharedTally, problem.Layout.Cells.Count / 2) && FitsProgram(problem, flowSize);

    private static void Auto(Job job)
    {
        var crops = new CropSubproblem(job);
        void Prove(Job worker)
        {
            var (search, deadline, isAlone) = (new LayoutAnnealing(worker, crops), worker.Deadline, job.Threads == 1);
            var flowSize = CompactModel.Size(job.Problem);
            var (hasSmallFlows, prefersProgram) = (flowSize <= Strategy.LargestCompactModel / 2, PrefersProgram(job.Problem, flowSize));
            crops.Solve(worker, [], deadline.Share(0.1).Within(1));
            BoundByFolding(worker, crops, hasSmallFlows, deadline.Share(0.15));
            search.Run(deadline.Share(0.2).Within(isAlone ? 0.01 * job.Problem.Layout.Sites.Count : 0));

            var forProof = deadline.Share(isAlone ? 0.6 : 1);
            if (!prefersProgram && LayoutDiagram.Build(job.Problem, LargestDiagram, forProof.Share(0.3)) is { } diagram)
                new DiagramSearch(worker, crops, diagram).Run(forProof);
            if (!forProof.HasPassed && FitsProgram(job.Problem, flowSize))
                CompactMethod.Solve(worker, prefersProgram ? forProof : forProof.Share(0.3));
            for (var turn = 1.0; !deadline.HasPassed; turn *= 2)
            {
                search.Run(hasSmallFlows ? deadline : deadline.Within(turn));
                BoundByFolding(worker, crops, hasSmallFlows, deadline.Within(turn));
            }
        }

        job.RunTogether([Prove, .. Enumerable.Repeat<Action<Job>>(worker => new LayoutAnnealing(worker, crops).Run(worker.Deadline), job.Threads - 1)]);
    }

    // The crops are flows where those are small enough, and otherwise the cuts so far.
    private static void BoundByFolding(Job job, CropSubproblem crops, bool hasSmallFlows, Deadline deadline)
    {
        if (deadline.HasPassed)
            return;
        var master = hasSmallFlows ? null : new LayoutMaster(job.Problem, crops.Cuts, [], isFolded: true);
        var program = master?.Program ?? new CompactModel(job.Problem, deadline.Token, isFolded: true).Program;
        var scale = CostScale.Of(program.Costs);
        using var highs = new HighsInstance();
        highs.Load(program, scale, isInteger: false);
        if (master is not { HasBound: false } && highs.Run(deadline) == HighsOutcome.Optimal)
            job.Board.Raise((highs.Objective / scale) - (1e-8 * Math.Abs(highs.Objective / scale)));
    }

    private static void Cells(Job job)
    {
        var size = job.Problem.Classes.Sum(plots => (long)plots.Graph.Arcs.Length * (plots.IsInLayout ? plots.Count!.Value : 1));
        if (size > LargestCellProgram)
            throw new UnfitMethodException(FormattableString.Invariant($"cell by cell it would have about {size:N0} variables; aggregated and auto count like cells together"));

        var (cells, origins) = job.Problem.CellByCell();
        Solution? offered = null;
        var board = job.Solve(cells, job.Deadline, CompactMethod.Run, part =>
        {
            if (part.Best is { } best && best != offered)
                job.Board.Offer([.. (offered = best).Columns.Select(column => column.IsTree ? column : column with { Class = origins[column.Class] })]);
            job.Board.Raise(part.Bound);
        });
        if (board.IsUnbounded)
            job.Board.DeclareUnbounded();
    }
}
