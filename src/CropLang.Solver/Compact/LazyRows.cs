using CropLang.Solver.Highs;

namespace CropLang.Solver.Compact;

/// <summary>Like rows of a program, one for each key. A row is added when it is first asked for.</summary>
internal sealed class LazyRows(LinearProgram program, double lower, double upper)
{
    private readonly Dictionary<int, int> rows = [];

    public IReadOnlyDictionary<int, int> ByKey => rows;

    /// <summary>For the rows of conflicts, of which each has room for one occupant.</summary>
    public static LazyRows AtMostOne(LinearProgram program) => new(program, double.NegativeInfinity, 1);

    public int RowOf(int key)
    {
        if (!rows.TryGetValue(key, out var row))
        {
            row = program.AddRow(lower, upper);
            rows.Add(key, row);
        }

        return row;
    }
}
