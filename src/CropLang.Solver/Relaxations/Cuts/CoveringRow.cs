using CropLang.Solver.Model;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>Moves of one class that add the same to a row.</summary>
internal sealed record Level(double Value, int[] Moves);

/// <summary>Moves of which each plot of a class makes at most one. A plot that makes none adds 0.</summary>
/// <param name="Class">The class.</param>
/// <param name="Count">Its plots, or null for any number.</param>
/// <param name="Levels">By ascending value.</param>
internal sealed record Choice(int Class, int? Count, Level[] Levels);

/// <summary>One side of a row, written as: the choices add up to at least <paramref name="Demand"/>.</summary>
internal sealed record CoveringRow(IReadOnlyList<Choice> Choices, double Demand)
{
    /// <summary>Every finite side of every row that must hold. The demand gives way as far as the verifier does.</summary>
    public static IReadOnlyList<CoveringRow> Of(Problem problem)
    {
        var choices = problem.Classes.SelectMany((plots, c) => plots.Terms.Entries.GroupBy(entry => entry.Row).SelectMany(row =>
            (plots.AreExclusive([.. row.Select(entry => entry.Column)]) ? [row] : row.GroupBy(entry => entry.Column == plots.Use ? 0 : plots.Graph.Moves[entry.Column].Start))
                .Select(exclusive => (Row: row.Key, Class: c, Entries: exclusive.ToList())))).ToLookup(choice => choice.Row);

        var sides = Enumerable.Range(0, problem.Lower.Length).Where(row => !problem.IsSoft(row))
            .SelectMany(row => new[] { (Row: row, Sign: 1, Demand: problem.Lower[row]), (Row: row, Sign: -1, Demand: -problem.Upper[row]) });
        return [.. sides.Where(side => double.IsFinite(side.Demand)).Select(side => new CoveringRow(
            [.. choices[side.Row].Select(choice => new Choice(choice.Class, problem.Classes[choice.Class].Count, [
                .. choice.Entries.GroupBy(entry => side.Sign * entry.Value, entry => entry.Column).OrderBy(level => level.Key).Select(level => new Level(level.Key, [.. level]))]))],
            side.Demand - problem.Rows[side.Row].Leeway))];
    }

    /// <summary>By choice and level: the plots that a solution puts there.</summary>
    public double[][] Weigh(Dictionary<(int Class, int Move), double> flows) =>
        [.. Choices.Select(choice => choice.Levels.Select(level => level.Moves.Sum(move => flows.GetValueOrDefault((choice.Class, move)))).ToArray())];

    /// <summary>The cut that gives each level a coefficient, and asks for at least <paramref name="least"/>.</summary>
    public MoveRow Cut(Func<int, int, double> coefficient, double least) => new(
        [.. Choices.SelectMany((choice, i) => choice.Levels.SelectMany((level, j) =>
            coefficient(i, j) is var value && value != 0 ? level.Moves.Select(move => new MoveTerm(choice.Class, move, value)) : []))],
        least, double.PositiveInfinity);
}
