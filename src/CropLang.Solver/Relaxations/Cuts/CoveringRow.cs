using CropLang.Compiler.Lowering;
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
    /// <summary>Every finite side of every row that must hold. The demand gives way as the verifier does.</summary>
    public static IReadOnlyList<CoveringRow> Of(Problem problem)
    {
        var groups = from c in Enumerable.Range(0, problem.Classes.Length)
                     from inRow in problem.Classes[c].Terms.Entries.GroupBy(entry => entry.Row)
                     from exclusive in ExclusiveGroups(problem.Classes[c], inRow)
                     select (Row: inRow.Key, Class: c, Entries: exclusive);
        var groupsOf = groups.ToLookup(group => group.Row);
        CoveringRow Side(int row, int sign, double demand)
        {
            var choices = groupsOf[row].Select(group =>
                new Choice(group.Class, problem.Classes[group.Class].Count, LevelsOf(group.Entries, sign)));
            return new CoveringRow([.. choices], demand - problem.Rows[row].Leeway);
        }

        var sides = new List<CoveringRow>();
        foreach (var row in Enumerable.Range(0, problem.Rows.Length).Where(row => !problem.IsSoft(row)))
        {
            if (double.IsFinite(problem.Lower[row]))
                sides.Add(Side(row, 1, problem.Lower[row]));
            if (double.IsFinite(problem.Upper[row]))
                sides.Add(Side(row, -1, -problem.Upper[row]));
        }

        return sides;
    }

    /// <summary>By choice and level: the plots that a solution puts there.</summary>
    public double[][] PlotsAt(Dictionary<(int Class, int Move), double> flows)
    {
        double Plots(int c, Level level) => level.Moves.Sum(move => flows.GetValueOrDefault((c, move)));
        return [.. Choices.Select(choice => choice.Levels.Select(level => Plots(choice.Class, level)).ToArray())];
    }

    /// <summary>The cut with a coefficient for each choice and level that asks for at least so much.</summary>
    public MoveRow Cut(Func<int, int, double> coefficient, double least)
    {
        var terms = new List<MoveTerm>();
        foreach (var (i, choice) in Choices.Index())
        {
            foreach (var (j, level) in choice.Levels.Index())
            {
                var value = coefficient(i, j);
                if (value != 0)
                    terms.AddRange(level.Moves.Select(move => new MoveTerm(choice.Class, move, value)));
            }
        }

        return new MoveRow([.. terms], least, double.PositiveInfinity);
    }

    // If a plot can make several of the moves, those that start in one period still exclude each other.
    private static IEnumerable<IEnumerable<MatrixEntry>> ExclusiveGroups(
        PlotClass plots, IEnumerable<MatrixEntry> entries)
    {
        if (plots.AreExclusive([.. entries.Select(entry => entry.Column)]))
            return [entries];
        return entries.GroupBy(entry => entry.Column == plots.Use ? 0 : plots.Graph.Moves[entry.Column].Start);
    }

    private static Level[] LevelsOf(IEnumerable<MatrixEntry> entries, int sign)
    {
        var movesByValue = entries.GroupBy(entry => sign * entry.Value, entry => entry.Column);
        return [.. movesByValue.OrderBy(moves => moves.Key).Select(moves => new Level(moves.Key, [.. moves]))];
    }
}
