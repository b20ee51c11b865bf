using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>
/// A problem without trees that a tally leaves, and where its classes and conflicts stand in the whole.
/// </summary>
internal sealed record CropProblem(Problem Problem, int[] Classes, int[] Conflicts)
{
    public Column InWhole(Column column) => column with { Class = Classes[column.Class] };
}

/// <summary>
/// What a layout means to the crops: the cells of each plot class, then the trees of each tree class.
/// </summary>
internal static class Tallies
{
    extension(Problem problem)
    {
        public TreeLayout Layout => problem.Model.Layout!;

        public int TallySize => problem.Classes.Length + problem.Layout.TreeClasses.Count;

        /// <summary>The most that an entry can be. Plots outside the grids are not counted.</summary>
        public int MostInTally(int entry) => entry >= problem.Classes.Length
            ? problem.Layout.TreeClasses[entry - problem.Classes.Length].Count
            : problem.Classes[entry] is { IsInLayout: true, Count: { } count } ? count : 0;

        /// <summary>Null if two of the trees clash.</summary>
        public int[]? TallyOf(IReadOnlyList<int> trees)
        {
            WorkClock.Spend(Effort.Item * problem.Layout.Cells.Count);
            if (problem.Layout.Classify(trees) is not { } classes)
                return null;
            var tally = new int[problem.TallySize];
            foreach (var plotClass in classes.Where(c => c >= 0))
                tally[plotClass]++;
            foreach (var site in trees)
                tally[problem.Classes.Length + problem.Layout.TreeClassOf[site]]++;
            return tally;
        }

        /// <summary>Null if trees take every plot. The referee is given columns of the whole problem.</summary>
        public CropProblem? CropsUnder(int[] tally, Func<Column[], double?>? referee = null)
        {
            bool IsPresent(int c) => !problem.Classes[c].IsInLayout || tally[c] > 0;
            int[] present = [.. Enumerable.Range(0, problem.Classes.Length).Where(IsPresent)];
            if (present.Length == 0)
                return null;

            PlotClass Counted(int c) => problem.Classes[c].IsInLayout
                ? problem.Classes[c] with { Count = tally[c], IsInLayout = false }
                : problem.Classes[c];
            Column InWhole(Column column) => column with { Class = present[column.Class] };

            var model = problem.Model;
            var ofTrees = new double[problem.Rows.Length];
            var cost = model.FixedCost + problem.AddTrees(tally, ofTrees);
            var conflicts = model.Conflicts.Select(conflict => conflict.Among(c => Array.BinarySearch(present, c)))
                .Index()
                .Where(pair => pair.Item.Occupants.Length > 0)
                .ToList();
            var crops = model with
            {
                Layout = null,
                FixedCost = cost,
                Classes = [.. present.Select(Counted)],
                Rows = [.. model.Rows.Zip(ofTrees, Subproblem.Less)],
                Conflicts = [.. conflicts.Select(pair => pair.Item)],
            };
            var judged = new Problem(crops)
            {
                Referee = referee is null ? null : proposal => referee([.. proposal.Columns.Select(InWhole)]),
            };
            return new CropProblem(judged, present, [.. conflicts.Select(pair => pair.Index)]);
        }

        /// <summary>Adds the trees of a tally to the activities of the rows, and gives their cost.</summary>
        private double AddTrees(int[] tally, double[] activities)
        {
            var cost = 0.0;
            foreach (var (k, trees) in problem.Layout.TreeClasses.Index())
            {
                var count = tally[problem.Classes.Length + k];
                cost += count * trees.Cost;
                foreach (var (row, value) in trees.Terms)
                    activities[row] += count * value;
            }

            return cost;
        }

        /// <summary>
        /// The same problem with a class for each cell under each cover, and the class that each of those comes from.
        /// </summary>
        public (Problem Problem, int[] Origins) CellByCell()
        {
            var origins = Enumerable.Range(0, problem.Classes.Length).ToList();
            var taken = new HashSet<int>();
            int Own(int c)
            {
                if (taken.Add(c))
                    return c;
                origins.Add(c);
                return origins.Count - 1;
            }

            static PlotClass Single(PlotClass plots) => plots.IsInLayout ? plots with { Count = 1 } : plots;
            var layout = problem.Layout with
            {
                ClassesOf = [.. problem.Layout.ClassesOf.Select(covers => covers.Select(Own).ToArray())],
                Mirror = null,
            };
            var classes = origins.Select(c => Single(problem.Classes[c]));
            return (new Problem(problem.Model with { Classes = [.. classes], Layout = layout }), [.. origins]);
        }
    }

    public static ArrayComparer<int> Comparer => ArrayComparer<int>.Instance;
}
