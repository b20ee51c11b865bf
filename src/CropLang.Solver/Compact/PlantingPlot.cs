using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;

namespace CropLang.Solver.Compact;

/// <summary>
/// One plot of the <see cref="PlantingModel"/>: one crop at a time, Mauri's (2), and the required fallow as a crop
/// of its own, his (4). Other fallow periods and the plot's use get variables only if something counts them.
/// </summary>
internal sealed class PlantingPlot
{
    private readonly LinearProgram program;
    private readonly CropSequenceGraph graph;
    private readonly List<(int Column, Move Move)> moves = [];
    private readonly List<(int Column, Move Move)> rests = [];

    /// <summary><paramref name="rest"/> is the length of the required fallow, or 0.</summary>
    public PlantingPlot(
        LinearProgram program,
        Plot plot,
        int plotClass,
        PlotClass plots,
        int rest,
        Func<int, List<(int Row, double Value)>> termsOf)
    {
        this.program = program;
        Plot = plot;
        Class = plotClass;
        graph = plots.Graph;
        var periods = graph.Periods;
        var options = Enumerable.Range(0, plots.Use)
            .Where(move => double.IsFinite(plots.Costs[move]))
            .Select(move => (Move: graph.Moves[move], Cost: plots.Costs[move], Terms: termsOf(move)))
            .ToList();
        var countsFallow = options.Count(option => option is { Move.IsFallow: true, Cost: 0, Terms: [] }) < periods;
        var countsUse = plots.Costs[plots.Use] != 0 || termsOf(plots.Use).Count > 0;

        // In each period: one move stands, a rest needs fallow, and a crop needs the use. The use needs some crop.
        var standing = AddRows(periods, countsFallow ? 1 : double.NegativeInfinity, 1);
        var resting = countsFallow && rest > 0 ? AddRows(periods, double.NegativeInfinity, 0) : [];
        var inUse = countsUse ? AddRows(periods, double.NegativeInfinity, 0) : [];
        var planted = countsUse ? AddRows(1, 0, double.PositiveInfinity) : [];
        foreach (var (move, cost, terms) in options.Where(option => countsFallow || !option.Move.IsFallow))
        {
            var links = move.IsFallow
                ? During(move, resting, -1)
                : During(move, inUse, 1).Concat(planted.Select(row => (row, 1.0)));
            moves.Add((program.AddColumn(cost, 1, [.. terms, .. During(move, standing, 1), .. links]), move));
        }

        if (rest > 0)
            AddRests(rest, countsFallow ? resting : standing);
        if (countsUse)
        {
            var links = inUse.Concat(planted).Select(row => (row, -1.0));
            UseColumn = program.AddColumn(plots.Costs[plots.Use], 1, [.. termsOf(plots.Use), .. links]);
        }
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
        bool IsSown(Move move) => schedule[move.Start - 1] == move.Crop;
        bool IsBare(Move move) => graph.PeriodsOf(move).All(period => schedule[period - 1] == 0);
        var firstRest = rests.Where(variable => IsBare(variable.Move)).Take(1);
        foreach (var (column, _) in moves.Where(variable => IsSown(variable.Move)).Concat(firstRest))
            values[column] = 1;
        if (UseColumn is { } use && schedule.Any(crop => crop > 0))
            values[use] = 1;
    }

    // A variable for each start of the required fallow, of which at least one is taken.
    private void AddRests(int length, int[] rowsByPeriod)
    {
        var rested = program.AddRow(1, double.PositiveInfinity);
        if (length > graph.Periods)
            return;
        var lastStart = graph.IsCyclic ? graph.Periods : graph.Periods + 1 - length;
        for (var start = 1; start <= lastStart; start++)
        {
            var rest = new Move(0, start, length, new MoveContext(0, 0, [], []));
            rests.Add((program.AddColumn(0, 1, [(rested, 1), .. During(rest, rowsByPeriod, 1)]), rest));
        }
    }

    private int[] AddRows(int count, double lower, double upper) =>
        [.. Enumerable.Range(0, count).Select(_ => program.AddRow(lower, upper))];

    // A term in the row of each of the move's periods, if there are such rows.
    private IEnumerable<(int Row, double Value)> During(Move move, int[] rowsByPeriod, double value) =>
        rowsByPeriod.Length == 0 ? [] : graph.PeriodsOf(move).Select(period => (rowsByPeriod[period - 1], value));
}
