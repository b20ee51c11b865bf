using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// One plot of the <see cref="PlantingModel"/>: one crop at a time, Mauri's (2), and the required fallow as a crop of its
/// own, his (4). Other fallow periods and the plot's use get variables only if something counts them.
/// </summary>
internal sealed class PlantingPlot
{
    private readonly CropSequenceGraph graph;
    private readonly List<(int Column, Move Move)> moves = [];
    private readonly List<(int Column, Move Move)> rests = [];

    public PlantingPlot(LinearProgram program, Plot plot, int plotClass, PlotClass plots, int rest, Func<int, List<(int Row, double Value)>> termsOf)
    {
        (Plot, Class, graph) = (plot, plotClass, plots.Graph);
        var periods = graph.Periods;
        var options = Enumerable.Range(0, plots.Use).Where(move => double.IsFinite(plots.Costs[move]))
            .Select(move => (Move: graph.Moves[move], Cost: plots.Costs[move], Terms: termsOf(move))).ToList();
        var countsFallow = options.Count(option => option is { Move.IsFallow: true, Cost: 0, Terms: [] }) < periods;
        var countsUse = plots.Costs[plots.Use] != 0 || termsOf(plots.Use).Count > 0;

        int[] AddRows(bool areNeeded, int count, double lower, double upper) => [.. Enumerable.Range(0, areNeeded ? count : 0).Select(_ => program.AddRow(lower, upper))];
        IEnumerable<(int, double)> In(int[] rows, Move move, double value) => graph.PeriodsOf(move).Where(_ => rows.Length > 0).Select(period => (rows[period - 1], value));
        var standing = AddRows(true, periods, countsFallow ? 1 : double.NegativeInfinity, 1);
        var resting = AddRows(countsFallow && rest > 0, periods, double.NegativeInfinity, 0);
        var (inUse, planted) = (AddRows(countsUse, periods, double.NegativeInfinity, 0), AddRows(countsUse, 1, 0, double.PositiveInfinity));
        foreach (var (move, cost, terms) in options.Where(option => countsFallow || !option.Move.IsFallow))
        {
            var own = move.IsFallow ? In(resting, move, -1) : In(inUse, move, 1).Concat(planted.Select(row => (row, 1.0)));
            moves.Add((program.AddColumn(cost, 1, [.. terms, .. In(standing, move, 1), .. own]), move));
        }

        var rested = AddRows(rest > 0, 1, 1, double.PositiveInfinity);
        for (var start = 1; rest > 0 && rest <= periods && start <= (graph.IsCyclic ? periods : periods + 1 - rest); start++)
        {
            var block = new Move(0, start, rest, new MoveContext(0, 0, [], []));
            rests.Add((program.AddColumn(0, 1, [(rested[0], 1), .. In(countsFallow ? resting : standing, block, 1)]), block));
        }

        if (countsUse)
            UseColumn = program.AddColumn(plots.Costs[plots.Use], 1, [.. termsOf(plots.Use), .. inUse.Concat(planted).Select(row => (row, -1.0))]);
    }

    public Plot Plot { get; }

    /// <summary>Its class in the model's own lowered form.</summary>
    public int Class { get; }

    public IEnumerable<(int Column, Move Move)> MoveColumns => moves.Concat(rests);

    public int? UseColumn { get; }

    /// <summary>The <see cref="Schedule"/> of a solution.</summary>
    public int[] Decode(double[] values)
    {
        var schedule = new int[graph.Periods];
        foreach (var (_, move) in moves.Where(variable => values[variable.Column] > 0.5))
        {
            foreach (var period in graph.PeriodsOf(move))
                schedule[period - 1] = period == move.Start ? move.Crop : Schedule.NoSowing;
        }

        return schedule;
    }

    public void Encode(int[] schedule, double[] values)
    {
        var rest = rests.Where(variable => graph.PeriodsOf(variable.Move).All(period => schedule[period - 1] == 0)).Take(1);
        foreach (var (column, _) in moves.Where(variable => schedule[variable.Move.Start - 1] == variable.Move.Crop).Concat(rest))
            values[column] = 1;
        if (UseColumn is { } use && schedule.Any(crop => crop > 0))
            values[use] = 1;
    }
}
