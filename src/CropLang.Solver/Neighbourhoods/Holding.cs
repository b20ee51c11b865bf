using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Neighbourhoods;

/// <summary>
/// A plot of a plan: its classes, of which only a cell has several, and its column unless a tree stands there.
/// </summary>
internal sealed record HeldPlot(int[] Classes, Column? Column);

/// <summary>A plan plot by plot, with the cells first, and the problem that is left when most of it is held.</summary>
internal sealed class Holding
{
    private readonly Problem problem;

    public Holding(Problem problem, Solution plan)
    {
        this.problem = problem;
        Plan = plan;
        var left =
            plan.Columns.GroupBy(column => column.Class).ToDictionary(own => own.Key, own => new Queue<Column>(own));
        var layout = problem.Model.Layout;
        HeldPlot Cell(int c, int cell) => new(layout!.ClassesOf[cell], c < 0 ? null : left[c].Dequeue());
        HeldPlot[] cells = [.. layout?.Classify(plan.Trees)!.Select(Cell) ?? []];
        Plots = [.. cells, .. left.Values.SelectMany(own => own).Select(column => new HeldPlot([column.Class], column))];
    }

    public Solution Plan { get; }

    public HeldPlot[] Plots { get; }

    /// <summary>
    /// A problem with a class for each class of each plot, and the class that each comes from. A plot keeps its
    /// plantings that are not free, and may add any that is free between them.
    /// </summary>
    public (Problem Problem, int[] Origins) Around(Func<int, Move, bool> isFree)
    {
        var origins = new List<int>();
        var classes = new List<PlotClass>();
        var classesOf = new int[Plots.Length][];
        foreach (var (plot, held) in Plots.Index())
        {
            bool IsFree(Move move) => isFree(plot, move);
            classesOf[plot] = [.. Enumerable.Range(origins.Count, held.Classes.Length)];
            origins.AddRange(held.Classes);
            classes.AddRange(held.Classes.Select(c => Confined(problem.Classes[c], held.Column, IsFree)));
        }

        // A class in a conflict has one plot, and so one copy.
        var copyOf = origins.Index().DistinctBy(pair => pair.Item).ToDictionary(pair => pair.Item, pair => pair.Index);
        var layout = problem.Model.Layout;
        var model = problem.Model with
        {
            Classes = classes,
            Conflicts = [.. problem.Model.Conflicts.Select(conflict => conflict.Among(c => copyOf[c]))],
            Layout = layout is null ? null : layout with { ClassesOf = classesOf[..layout.Cells.Count], Mirror = null },
        };
        return (new Problem(model), [.. origins]);
    }

    /// <summary>The plan itself, in the classes of <see cref="Around"/>.</summary>
    public Proposal InCopies()
    {
        var columns = new List<Column>();
        var first = 0;
        foreach (var (classes, column) in Plots)
        {
            if (column is { } own)
                columns.Add(own with { Class = first + Array.IndexOf(classes, own.Class) });
            first += classes.Length;
        }

        return new Proposal(columns, Plan.Trees);
    }

    public IEnumerable<Move> PlantingsOf(Column? column)
    {
        var moves = column is { } own ? problem.Classes[own.Class].Graph.Moves : [];
        var made = column?.Rotation.Moves.Where(move => move < moves.Length) ?? [];
        return made.Select(move => moves[move]).Where(move => !move.IsFallow);
    }

    private PlotClass Confined(PlotClass plots, Column? column, Func<Move, bool> isFree)
    {
        var graph = plots.Graph;
        var heldCrop = new int[graph.Periods + 1];
        var isHeld = new bool[graph.Periods + 1];
        foreach (var planting in PlantingsOf(column).Where(planting => !isFree(planting)))
        {
            heldCrop[planting.Start] = planting.Crop;
            foreach (var period in graph.PeriodsOf(planting))
                isHeld[period] = true;
        }

        bool Fits(Move move) => !graph.PeriodsOf(move).Any(period => isHeld[period]);
        bool IsOpen(Move move) =>
            move.IsFallow ? !isHeld[move.Start] : heldCrop[move.Start] == move.Crop || (isFree(move) && Fits(move));
        double Left(double cost, int move) =>
            move == plots.Use || IsOpen(graph.Moves[move]) ? cost : double.PositiveInfinity;
        WorkClock.Spend(Effort.Step * 2 * plots.Costs.Length);
        return Subproblem.Repriced(plots, [.. plots.Costs.Select(Left)]) with { Terms = plots.Terms };
    }
}
