using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Model;

/// <summary>A problem without trees that a tally leaves, and where its classes and conflicts stand in the whole.</summary>
internal sealed record CropProblem(Problem Problem, int[] Classes, int[] Conflicts)
{
    public Column InWhole(Column column) => column with { Class = Classes[column.Class] };
}

/// <summary>What a layout means to the crops: the cells of each plot class, then the trees of each tree class.</summary>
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
            foreach (var entry in classes.Where(c => c >= 0).Concat(trees.Select(site => problem.Classes.Length + problem.Layout.TreeClassOf[site])))
                tally[entry]++;
            return tally;
        }

        /// <summary>Null if trees take every plot. The referee is given columns of the whole problem.</summary>
        public CropProblem? CropsUnder(int[] tally, Func<Column[], double?>? referee = null)
        {
            int[] present = [.. Enumerable.Range(0, problem.Classes.Length).Where(c => !problem.Classes[c].IsInLayout || tally[c] > 0)];
            if (present.Length == 0)
                return null;

            var (model, shifts) = (problem.Model, new double[problem.Lower.Length]);
            var cost = model.FixedCost + problem.AddTrees(tally, shifts);
            var conflicts = model.Conflicts.Select((conflict, k) => (Index: k, Conflict: conflict with
            {
                Occupants = [.. conflict.Occupants.Select(occupant => occupant with { Class = Array.BinarySearch(present, occupant.Class) }).Where(occupant => occupant.Class >= 0)],
            })).Where(pair => pair.Conflict.Occupants.Length > 0).ToList();
            Column InWhole(Column column) => column with { Class = present[column.Class] };
            return new CropProblem(
                new Problem(model with
                {
                    Layout = null,
                    FixedCost = cost,
                    Classes = [.. present.Select(c => problem.Classes[c].IsInLayout ? problem.Classes[c] with { Count = tally[c], IsInLayout = false } : problem.Classes[c])],
                    Rows = [.. model.Rows.Zip(shifts, (row, shift) => row with { Lower = row.Lower - shift, Upper = row.Upper - shift })],
                    Conflicts = [.. conflicts.Select(pair => pair.Conflict)],
                })
                {
                    Referee = referee is null ? null : crops => referee([.. crops.Columns.Select(InWhole)]),
                },
                present, [.. conflicts.Select(pair => pair.Index)]);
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

        /// <summary>The same problem with a class for each cell under each cover, and the class that each of those comes from.</summary>
        public (Problem Problem, int[] Origins) CellByCell()
        {
            var classes = problem.Classes.Select((plots, c) => (Plots: plots.IsInLayout ? plots with { Count = 1 } : plots, Origin: c)).ToList();
            var isTaken = new bool[classes.Count];
            int Own(int c)
            {
                if (isTaken[c])
                    classes.Add(classes[c]);
                (var own, isTaken[c]) = (isTaken[c] ? classes.Count - 1 : c, true);
                return own;
            }

            var layout = problem.Layout with { ClassesOf = [.. problem.Layout.ClassesOf.Select(covers => covers.Select(Own).ToArray())], Mirror = null };
            return (new Problem(problem.Model with { Classes = [.. classes.Select(pair => pair.Plots)], Layout = layout }), [.. classes.Select(pair => pair.Origin)]);
        }
    }

    public static ArrayComparer<int> Comparer => ArrayComparer<int>.Instance;
}
