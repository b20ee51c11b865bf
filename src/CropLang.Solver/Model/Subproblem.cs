using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Model;

/// <summary>Cuts a few classes out of a problem.</summary>
internal static class Subproblem
{
    /// <summary>Whether a conflict keeps neighbours apart. The others are the waits of a single plot.</summary>
    public static bool IsBetweenPlots(this Conflict conflict) => conflict.Occupants.Any(occupant => occupant.Class != conflict.Occupants[0].Class);

    /// <summary>What the conflicts between plots ask of some classes, numbered by their place in the list. None is part of another.</summary>
    public static Conflict[] ConflictsAmong(Problem problem, IReadOnlyList<int> classes)
    {
        var place = classes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var parts = classes.SelectMany(c => problem.Conflicts.Memberships[c]).Select(member => member.Conflict).Distinct().Select(k => problem.Model.Conflicts[k])
            .Select(conflict => conflict with
            {
                Occupants = [.. conflict.Occupants.Where(occupant => place.ContainsKey(occupant.Class))
                    .Select(occupant => occupant with { Class = place[occupant.Class] }).OrderBy(occupant => (occupant.Class, occupant.Channel))],
            })
            .Where(IsBetweenPlots).DistinctBy(conflict => conflict.Occupants, ArrayComparer<Occupant>.Instance).ToList();
        var holders = parts.SelectMany(part => part.Occupants.Select(occupant => (occupant, part.Occupants))).ToLookup(pair => pair.occupant, pair => pair.Occupants);
        return [.. parts.Where(part => !holders[part.Occupants[0]].Any(other => other.Length > part.Occupants.Length && part.Occupants.All(other.Contains)))];
    }

    /// <summary>The conflicts that some classes have each to itself, numbered by their place in the list.</summary>
    public static IEnumerable<Conflict> WaitsOf(LoweredModel model, List<int> classes) =>
        from wait in model.Conflicts
        let place = classes.IndexOf(wait.Occupants[0].Class)
        where place >= 0 && !wait.IsBetweenPlots()
        select wait with { Occupants = [.. wait.Occupants.Select(occupant => occupant with { Class = place })] };

    /// <summary>The same plans, all free of cost.</summary>
    public static LoweredModel WithoutCosts(LoweredModel model)
    {
        static PlotClass Free(PlotClass plots) =>
            plots with { Costs = [.. plots.Costs.Select(cost => double.IsFinite(cost) ? 0 : cost)] };
        static Row Unless(Row row) => row with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity, Rule = null };
        return model with
        {
            Classes = [.. model.Classes.Select(Free)],
            Rows = [.. model.Rows.Select(row => double.IsFinite(row.Weight) ? Unless(row) : row)],
            Layout = model.Layout is { } layout
                ? layout with { TreeClasses = [.. layout.TreeClasses.Select(trees => trees with { Cost = 0 })] }
                : null,
            FixedCost = 0,
            CostRounding = 0,
        };
    }

    /// <summary>The plots and their conflicts, without costs or rows.</summary>
    public static LoweredModel Bare(LoweredModel model) => WithoutCosts(model with
    {
        Classes = [.. model.Classes.Select(plots => plots with { Terms = SparseMatrix.Of([], plots.Use + 1) })],
        Rows = [],
    });

    /// <summary>One plot of each class, at other costs, with some conflicts and no rows.</summary>
    public static Problem Of(Problem problem, IEnumerable<(int Class, double[] Costs)> plots, IReadOnlyList<Conflict> conflicts) => new(new LoweredModel(
        problem.Model.Periods,
        problem.Model.IsCyclic,
        [.. plots.Select(plot => Repriced(problem.Classes[plot.Class], plot.Costs))],
        [],
        problem.Model.Channels,
        conflicts,
        0));

    /// <summary>Some single plots, with what the columns of all the others leave them of the rows and conflicts.</summary>
    public static Problem Beside(Problem problem, List<int> classes, IEnumerable<Column> others)
    {
        var (activities, loads) = (new double[problem.Lower.Length], new double[problem.Conflicts.RowCount]);
        foreach (var column in others)
            problem.Add(column, 1, activities, loads);
        double[] Left(int c) => [.. problem.Classes[c].Costs.Select((cost, move) => Clashes(problem, c, move, loads) ? double.PositiveInfinity : cost)];
        PlotClass Confined(int c) => Repriced(problem.Classes[c], Left(c)) with { Terms = problem.Classes[c].Terms };

        return new Problem(problem.Model with
        {
            Classes = [.. classes.Select(Confined)],
            Rows = [.. problem.Model.Rows.Zip(activities, (row, activity) => row with { Lower = row.Lower - activity, Upper = row.Upper - activity })],
            Conflicts = [.. ConflictsAmong(problem, classes), .. WaitsOf(problem.Model, classes)],
        });
    }

    /// <summary>Whether a move takes up a row of the conflicts that already has a load.</summary>
    public static bool Clashes(Problem problem, int plotClass, int move, double[] loads)
    {
        foreach (var (first, end) in problem.Conflicts.RowsOf(plotClass, move))
        {
            if (loads.AsSpan(first..end).ContainsAnyExcept(0))
                return true;
        }

        return false;
    }

    private static PlotClass Repriced(PlotClass plots, double[] costs) => plots with
    {
        Count = 1,
        Costs = costs,
        Terms = SparseMatrix.Of([], costs.Length),
        Start = plots.Start with { IdleRotations = [.. plots.Start.IdleRotations.Where(moves => moves.All(move => double.IsFinite(costs[move])))] },
    };
}
