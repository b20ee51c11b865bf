using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Relaxations.Cuts;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Relaxations.Master;

/// <summary>
/// Solves the linear relaxation: solve the master, price at its duals, add the rotations that would lower its cost,
/// and again. The bound is always the Lagrangian one, so it is valid from the first iteration on.
/// </summary>
internal sealed class ColumnGeneration : IRelaxation, IDisposable
{
    // At the root, cuts go on for a few rounds, and then while they raise the cost by a share. Elsewhere, one round.
    private const int RootRounds = 30;
    private const int SureRounds = 4;
    private const double LeastRise = 1e-5;

    // Every cut slows the master, so below the root only those that are missed by far join it.
    private const double RootViolation = 0.01;
    private const double NodeViolation = 0.1;

    // A node is done once its bound lies within this share of the master's cost.
    private const double Converged = 1e-9;

    private readonly Job job;
    private readonly Problem problem;
    private readonly Pricer pricer;
    private readonly Lagrangian lagrangian;
    private Restrictions restrictions;
    private MasterDuals? centre;
    private Bound centreBound;
    private bool hasCutRoot;

    public ColumnGeneration(Job job)
    {
        this.job = job;
        problem = job.Problem;
        pricer = job.NewStrictPricer();
        lagrangian = new Lagrangian(problem, pricer);
        restrictions = new Restrictions(problem);
        Master = new RestrictedMaster(problem);
    }

    public RestrictedMaster Master { get; }

    /// <summary>Pricing is done this share of the way from the master's duals to the best so far (Wentges).</summary>
    public double Smoothing { get; init; }

    /// <summary>How many further rotations to look for in each class and iteration, beside the cheapest.</summary>
    public int ExtraColumns { get; init; }

    /// <summary>Null for no cuts at the nodes of a tree.</summary>
    public CutSeparator? Cuts { get; init; }

    /// <summary>The multipliers that last showed a relaxation to have no solution.</summary>
    public Multipliers? Ray { get; private set; }

    public bool IsExact => true;

    /// <summary>Solves the relaxation of the whole problem to the end, and posts its bound and multipliers.</summary>
    public NodeBound SolveRoot(Budget budget)
    {
        Master.Add(job.Board.Best?.Columns.Where(column => column.Rotation.Moves.Length > 0) ?? []);
        var root = Generate(budget, Bound.None, isRoot: true);
        job.Raise(root.Bound);
        return root;
    }

    public NodeBound Solve(Restrictions restrictions, WarmStart? start, Bound known)
    {
        this.restrictions = restrictions;
        Master.Restrict(restrictions);
        Master.Focus(job.Board.BestCost);
        var rounds = hasCutRoot ? 1 : RootRounds;
        var violation = hasCutRoot ? NodeViolation : RootViolation;
        hasCutRoot = true;
        var node = Generate(job.Budget, known, isRoot: false);
        for (var round = 1; round <= rounds && node.Plan is { } plan; round++)
        {
            if (Cuts?.Separate(plan.Flows(), violation) is not [_, ..] cuts)
                break;
            foreach (var cut in cuts)
                Master.AddCut(cut);
            var before = node.Cost;
            node = Generate(job.Budget, node.Bound, isRoot: false);
            if (round >= SureRounds && node.Cost - before < LeastRise * Math.Abs(node.Cost))
                break;
        }

        return node;
    }

    public void Dispose() => Master.Dispose();

    private NodeBound Generate(Budget budget, Bound known, bool isRoot)
    {
        centre = null;
        centreBound = Bound.None;
        while (Master.Solve(budget) is { } solution)
        {
            Master.Prune();
            if (!solution.IsFeasible)
            {
                // The duals of the first phase are a Farkas ray as soon as no rotation prices out against them.
                var priced = Price(solution.Duals, costWeight: 0);
                if (priced.Bound.Safe > 0)
                {
                    Ray = solution.Duals.Model;
                    return new NodeBound(Bound.Infeasible, double.PositiveInfinity, null);
                }

                if (AddImproving(priced, solution) == 0)
                    break;
                continue;
            }

            var reach = problem.Costs.RoundUp(known).Safe + (Converged * Math.Abs(solution.Cost));
            var added = !isRoot && solution.Cost <= reach ? 0 : AddColumns(solution);
            known = Bound.Max(known, centreBound);
            if (isRoot)
                Post();
            else if (job.Board.CutsOff(known))
                break;
            if (!Master.AddViolatedConflicts(solution.Plan) && added == 0)
                return new NodeBound(known, solution.Cost, solution.Plan);
        }

        return new NodeBound(known, known.Safe, null);
    }

    private void Post()
    {
        job.Raise(centreBound);
        if (centre is not null)
            job.Board.Share(centre.Model, centreBound);
    }

    // Smoothed duals that price nothing out prove nothing, so the master's own are tried next.
    private int AddColumns(MasterSolution solution)
    {
        var added = centre is null || Smoothing == 0
            ? 0
            : AddImproving(Evaluate(solution.Duals.Towards(centre, Smoothing)), solution);
        return added > 0 ? added : AddImproving(Evaluate(solution.Duals), solution);
    }

    private PricedClasses Evaluate(MasterDuals duals)
    {
        var priced = Price(duals, costWeight: 1);
        if (priced.Bound.Safe > centreBound.Safe)
        {
            centre = duals;
            centreBound = priced.Bound;
        }

        return priced;
    }

    private PricedClasses Price(MasterDuals duals, double costWeight) =>
        lagrangian.Evaluate(duals.Model, costWeight, restrictions, duals.Added);

    private int AddImproving(PricedClasses priced, MasterSolution solution)
    {
        var cheapest = priced.Rotations.Index()
            .Where(pair => pair.Item.Rotation is not null)
            .Select(pair => new Column(pair.Index, pair.Item.Rotation!))
            .Where(Master.IsImprovedBy)
            .ToList();
        var others = cheapest.SelectMany(column => Alternatives(column, solution)).Where(Master.IsImprovedBy);
        return Master.Add([.. cheapest, .. others]);
    }

    // The cheapest rotations without one or another planting of the cheapest.
    private IEnumerable<Column> Alternatives(Column best, MasterSolution solution)
    {
        var plots = problem.Classes[best.Class];
        bool IsPlanting(int move) => move != plots.Use && !plots.Graph.Moves[move].IsFallow;
        int[] plantings = [.. best.Rotation.Moves.Where(IsPlanting)];
        var count = Math.Min(ExtraColumns, plantings.Length);
        for (var i = 0; i < count; i++)
        {
            var barred = plantings[i * plantings.Length / count];
            var (_, rotation) = pricer.Price(best.Class, (c, prices) =>
            {
                lagrangian.PricesAtNode(c, solution.Duals.Model, solution.CostWeight, restrictions, prices);
                prices[barred] = double.PositiveInfinity;
            });
            if (rotation is not null)
                yield return best with { Rotation = rotation };
        }
    }
}
