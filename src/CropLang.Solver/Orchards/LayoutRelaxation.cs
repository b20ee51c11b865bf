using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// The linear relaxation of trees and crops together, by an augmented Lagrangian. Each cell mixes trees and rotations
/// under any of its covers, and the rows of the <see cref="LayoutProgram"/> are priced like any others. Where cells are
/// told apart, a cut from one layout says little of the next, and this bound is much the better.
/// </summary>
internal sealed class LayoutRelaxation
{
    // It ends with a round of steps that raises the bound by less than this share.
    private const int StepsInRound = 100;
    private const double LeastGain = 2e-5;

    private readonly Job job;
    private readonly Problem problem;
    private readonly TreeLayout layout;
    private readonly Lagrangian lagrangian;
    private readonly Mixtures mixtures;

    // By site.
    private readonly Pattern[] trees;

    // The classes outside the grids. Their blocks come after those of the cells.
    private readonly int[] others;

    private LayoutRelaxation(Job job)
    {
        var cells = job.Problem.CellByCell().Problem;
        layout = cells.Layout;
        (problem, trees) = WithLayoutRows(cells);
        this.job = job with { Problem = problem };
        lagrangian = new Lagrangian(problem, this.job.NewStrictPricer());
        others = [.. Enumerable.Range(0, problem.Classes.Length).Where(c => !problem.Classes[c].IsInLayout)];

        // What a cover is worth adds up over all the periods. With softer rows the prices swing and never settle.
        double Stiffening(int row) => row < cells.Rows.Length ? 1 : problem.Model.Periods;
        mixtures = new Mixtures(problem, layout.Cells.Count + others.Length, Stiffening);
    }

    /// <summary>Whether most cells have classes of their own.</summary>
    public static bool PaysOn(Problem problem) => problem.Classes.Length > problem.Layout.Cells.Count;

    public static void Run(Job job) => new LayoutRelaxation(job).Run();

    // A cell's cover is marked on the moves that stand in the first period, of which each rotation makes one.
    private static (Problem Problem, Pattern[] Trees) WithLayoutRows(Problem cells)
    {
        var program = new LinearProgram();
        var variables = new LayoutProgram(program, cells, _ => (0, []), LayoutRows.Plain);
        var entriesOf = program.Entries.ToLookup(entry => entry.Column);
        List<MoveTerm>[] terms = [.. program.RowLower.Select(_ => new List<MoveTerm>())];
        foreach (var (cell, classes) in cells.Layout.ClassesOf.Index())
        {
            foreach (var (cover, c) in classes.Index())
            {
                var moves = cells.Classes[c].Graph.MovesStandingIn(1);
                foreach (var (_, row, value) in entriesOf[variables.CoverColumn(cell, cover)])
                    terms[row].AddRange(moves.Select(move => new MoveTerm(c, move, value)));
            }
        }

        Pattern TreeAt(int column, int site)
        {
            var (cost, own, _) = cells.Layout.TreeClasses[cells.Layout.TreeClassOf[site]];
            (int Row, double Value)[] all =
                [.. own, .. entriesOf[column].Select(entry => (cells.Rows.Length + entry.Row, entry.Value))];
            var cell = new Column(cells.Layout.ClassesOf[cells.Layout.Sites[site].Cell][0], Rotation.None);
            return new Pattern(cell, cost, [.. all.Select(term => term.Row)], [.. all.Select(term => term.Value)]);
        }

        MoveRow[] rows = [.. terms.Select((own, row) => new MoveRow(own, program.RowLower[row], program.RowUpper[row]))];
        return (cells.With(MoveRow.Impose(cells.Model, rows)), [.. variables.SiteColumns.Select(TreeAt)]);
    }

    private void Run()
    {
        var prices = Multipliers.Zero(problem);
        mixtures.Reset(prices);
        var best = Price(prices);
        var counts = layout.Cells.Select(_ => 1).Concat(others.Select(c => problem.Classes[c].Count!.Value));
        foreach (var (block, count) in counts.Index())
            mixtures.FillUp(block, count);

        double before;
        do
        {
            before = best.Safe;
            for (var step = 0; step < StepsInRound && !job.Budget.IsSpent; step++)
            {
                job.Raise(best);
                mixtures.Recentre();
                mixtures.Step(prices);
                best = Bound.Max(best, Price(prices));
            }

        }
        while (!job.Budget.IsSpent && best.Safe - before > LeastGain * Math.Abs(best.Safe - problem.Model.FixedCost));
        job.Raise(best);
    }

    // Admits the cheapest choice of each cell and of each other class.
    private Bound Price(Multipliers multipliers)
    {
        multipliers = problem.Admissible(multipliers, costWeight: 1);
        var (_, rotations, bound) = lagrangian.Evaluate(multipliers);
        foreach (var (cell, classes) in layout.ClassesOf.Index())
        {
            var c = classes.MinBy(c => rotations[c].Value);
            var least = Bound.Exact(rotations[c].Value);
            mixtures.Admit(cell, c, rotations[c].Rotation);
            foreach (var site in layout.Cells[cell].Sites)
            {
                var ofTree = ReducedCost(trees[site], multipliers);
                if (ofTree.Safe < least.Safe)
                    mixtures.Admit(cell, trees[site]);
                least = Bound.Min(least, ofTree);
            }

            bound += least;
        }

        foreach (var (place, c) in others.Index())
            mixtures.Admit(layout.Cells.Count + place, c, rotations[c].Rotation);
        return bound;
    }

    private static Bound ReducedCost(Pattern tree, Multipliers multipliers)
    {
        WorkClock.Spend(Effort.Step * (tree.Rows.Length + 10));
        var sum = default(ExactSum);
        sum.Add(tree.Cost);
        for (var k = 0; k < tree.Rows.Length; k++)
            sum.Add(-multipliers.Rows[tree.Rows[k]] * tree.Values[k]);
        return Bound.Of(sum);
    }
}
