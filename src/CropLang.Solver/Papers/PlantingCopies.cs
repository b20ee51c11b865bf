using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Papers;

/// <summary>A crop and its start on a plot, whatever it finds there: Mauri's x.</summary>
internal readonly record struct Planting(int Class, int Crop, int Start);

/// <summary>
/// One cluster's copies of the plantings of its outside neighbours, and the rows (26) that keep its own plots apart
/// from them. A copy is only tied to be at least its original, since it never helps to have more.
/// </summary>
internal sealed class PlantingCopies(Problem problem, int[] classes)
{
    // Each row (26), one for each period: its terms on the cluster's own moves and on the copies.
    private readonly List<(MoveRow Own, List<(Planting Planting, int Weight)> Copied)> rows = [];

    /// <summary>By planting: the linking row (27) that ties its copy to it.</summary>
    public Dictionary<Planting, int> Ties { get; } = [];

    /// <summary>Takes in a row for each period, and gives for each the copies that are in it.</summary>
    /// <param name="row">One that leaves the cluster.</param>
    /// <param name="newTie">Makes a linking row for a copy.</param>
    public List<(Planting Planting, int Weight)>[] Add(NeighbourRow row, Func<Planting, int> newTie)
    {
        List<(Planting, int)>[] copied =
            [.. Enumerable.Range(0, problem.Model.Periods).Select(_ => new List<(Planting, int)>())];
        foreach (var inPeriod in row.TermsByPeriod(problem))
        {
            var own = new List<MoveTerm>();
            var others = copied[inPeriod.Key - 1];
            foreach (var (c, move, weight) in inPeriod)
            {
                var planting = PlantingOf(c, problem.Classes[c].Graph.Moves[move]);
                if (Array.IndexOf(classes, c) is >= 0 and var place)
                    own.Add(new MoveTerm(place, move, weight));
                else if (!others.Contains((planting, weight)))
                    others.Add((planting, weight));
            }

            WorkClock.Spend(Effort.Item * 2 * inPeriod.Count());
            foreach (var (planting, _) in others.Where(term => !Ties.ContainsKey(term.Item1)))
                Ties.Add(planting, newTie(planting));
            rows.Add((new MoveRow(own, double.NegativeInfinity, row.Capacity), others));
        }

        return copied;
    }

    public static Planting PlantingOf(int plotClass, Move move) => new(plotClass, move.Crop, move.Start);

    /// <summary>
    /// The subproblem (30), on HiGHS. What the copies are worth depends on the gaps that a plot leaves each family,
    /// which no path through its graph remembers.
    /// </summary>
    /// <param name="job">For the budget and the seed.</param>
    /// <param name="plots">The cluster's own plots, at their prices.</param>
    /// <param name="duals">Of the linking rows. A copy costs that of its tie.</param>
    /// <param name="flat">For the paper's own formulation, which HiGHS solves far sooner than the flows.</param>
    public (Bound Bound, ClusterSolution? Solution) Solve(Job job, Problem plots, double[] duals, FlatModel? flat)
    {
        bool IsWorthy((Planting Planting, int) term) => duals[Ties[term.Planting]] < 0;
        var wanted = rows.FindAll(row => row.Copied.Exists(IsWorthy));
        var whole = new Problem(MoveRow.Impose(plots.Model, wanted.ConvertAll(row => row.Own)));
        ICompactModel model =
            flat is null ? new CompactModel(whole, job.Budget.Token) : new PlantingModel(flat, whole, job.Budget.Token);
        var copies = wanted.Index()
            .SelectMany(row => row.Item.Copied.Where(IsWorthy), (row, term) => (Row: row.Index, Term: term))
            .GroupBy(pair => Ties[pair.Term.Planting], pair => (pair.Row, (double)pair.Term.Weight))
            .Select(terms => (Tie: terms.Key, Column: model.Program.AddColumn(duals[terms.Key], 1, [.. terms])))
            .ToList();

        var bound = Bound.None;
        ClusterSolution? solution = null;
        void Keep(double[] values)
        {
            if (Evaluator.Check(plots, model.Decode(values)) is not { } found)
                return;
            var columns = found.Columns
                .OrderBy(column => column.Class)
                .Select(column => column with { Class = classes[column.Class] });
            solution = new([.. columns], [.. copies.Where(copy => values[copy.Column] > 0.5).Select(copy => copy.Tie)]);
        }

        void Raise(Bound heard) => bound = Bound.Max(bound, heard);
        new ProgramSolver(model.Program, job.Budget, Keep, Raise) { Seed = job.Seed }.Solve();
        return (bound, solution);
    }
}
