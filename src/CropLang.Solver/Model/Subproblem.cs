using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Model;

/// <summary>Cuts a few classes out of a problem.</summary>
internal static class Subproblem
{
    /// <summary>Whether a conflict keeps neighbours apart. The others are the waits of a single plot.</summary>
    public static bool IsBetweenPlots(this Conflict conflict) =>
        conflict.Occupants.Any(occupant => occupant.Class != conflict.Occupants[0].Class);

    /// <summary>A conflict with its classes numbered anew. Those that get a negative number are left out.</summary>
    public static Conflict Among(this Conflict conflict, Func<int, int> placeOf)
    {
        var renumbered = conflict.Occupants.Select(occupant => occupant with { Class = placeOf(occupant.Class) });
        return conflict with { Occupants = [.. renumbered.Where(occupant => occupant.Class >= 0)] };
    }

    /// <summary>What is left of a row once others have put so much into it.</summary>
    public static Row Less(Row row, double activity) =>
        row with { Lower = row.Lower - activity, Upper = row.Upper - activity };

    /// <summary>
    /// What the conflicts between plots ask of some classes, numbered by their place in the list. None is part of
    /// another.
    /// </summary>
    public static Conflict[] ConflictsAmong(Problem problem, IReadOnlyList<int> classes)
    {
        static Conflict Sorted(Conflict part) =>
            part with { Occupants = [.. part.Occupants.OrderBy(occupant => (occupant.Class, occupant.Channel))] };

        var place = classes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var parts = classes.SelectMany(c => problem.Conflicts.Memberships[c])
            .Select(member => member.Conflict)
            .Distinct()
            .Select(k => Sorted(problem.Model.Conflicts[k].Among(c => place.GetValueOrDefault(c, -1))))
            .Where(IsBetweenPlots)
            .DistinctBy(conflict => conflict.Occupants, ArrayComparer<Occupant>.Instance)
            .ToList();
        var holders = parts.SelectMany(part => part.Occupants, (part, occupant) => (occupant, part.Occupants))
            .ToLookup(pair => pair.occupant, pair => pair.Occupants);
        bool IsInAnother(Occupant[] own) =>
            holders[own[0]].Any(other => other.Length > own.Length && own.All(other.Contains));
        return [.. parts.Where(part => !IsInAnother(part.Occupants))];
    }

    /// <summary>The conflicts that some classes have each to itself, numbered by their place in the list.</summary>
    public static IEnumerable<Conflict> WaitsOf(LoweredModel model, List<int> classes) =>
        from wait in model.Conflicts
        let place = classes.IndexOf(wait.Occupants[0].Class)
        where place >= 0 && !wait.IsBetweenPlots()
        select wait.Among(_ => place);

    /// <summary>The same plans, all free of cost.</summary>
    public static LoweredModel WithoutCosts(LoweredModel model)
    {
        static PlotClass Free(PlotClass plots) =>
            plots with { Costs = [.. plots.Costs.Select(cost => double.IsFinite(cost) ? 0 : cost)] };
        static Row Lifted(Row row) =>
            row with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity, Rule = null };
        return model with
        {
            Classes = [.. model.Classes.Select(Free)],
            Rows = [.. model.Rows.Select(row => double.IsFinite(row.Weight) ? Lifted(row) : row)],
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
    public static Problem Of(
        Problem problem, IEnumerable<(int Class, double[] Costs)> plots, IReadOnlyList<Conflict> conflicts)
    {
        var model = problem.Model;
        var classes = plots.Select(plot => Repriced(problem.Classes[plot.Class], plot.Costs));
        return new Problem(
            new LoweredModel(model.Periods, model.IsCyclic, [.. classes], [], model.Channels, conflicts, 0));
    }

    /// <summary>
    /// Some single plots, with what the columns of all the others leave them of the rows and conflicts.
    /// </summary>
    public static Problem Beside(Problem problem, List<int> classes, IEnumerable<Column> others)
    {
        var activities = new double[problem.Rows.Length];
        var loads = new double[problem.Conflicts.RowCount];
        foreach (var column in others)
            problem.Add(column, 1, activities, loads);
        PlotClass Confined(int c)
        {
            double Left(double cost, int move) => Clashes(problem, c, move, loads) ? double.PositiveInfinity : cost;
            var plots = problem.Classes[c];
            return Repriced(plots, [.. plots.Costs.Select(Left)]) with { Terms = plots.Terms };
        }

        return new Problem(problem.Model with
        {
            Classes = [.. classes.Select(Confined)],
            Rows = [.. problem.Model.Rows.Zip(activities, Less)],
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

    /// <summary>One plot of a class, at other costs and without terms.</summary>
    public static PlotClass Repriced(PlotClass plots, double[] costs) => plots with
    {
        Count = 1,
        Costs = costs,
        Terms = SparseMatrix.Of([], costs.Length),
        Start = plots.Start with
        {
            IdleRotations =
                [.. plots.Start.IdleRotations.Where(idle => idle.All(move => double.IsFinite(costs[move])))],
        },
    };
}
