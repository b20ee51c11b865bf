using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Compiler.Lowering;

internal readonly record struct MatrixEntry(int Column, int Row, double Value);

/// <summary>A matrix by columns: those of column <c>j</c> lie from <c>Starts[j]</c> up to <c>Starts[j + 1]</c>.</summary>
internal sealed record SparseMatrix(int[] Starts, int[] Rows, double[] Values)
{
    /// <summary>Entries keep their order within a column.</summary>
    public static SparseMatrix Of(IReadOnlyList<MatrixEntry> entries, int columns)
    {
        var starts = CropSequenceGraph.Offsets(entries.Select(entry => entry.Column), columns);
        var next = (int[])starts.Clone();
        var (rows, values) = (new int[entries.Count], new double[entries.Count]);
        foreach (var entry in entries)
        {
            var k = next[entry.Column]++;
            (rows[k], values[k]) = (entry.Row, entry.Value);
        }

        return new SparseMatrix(starts, rows, values);
    }

    public IEnumerable<MatrixEntry> Column(int column)
    {
        for (var k = Starts[column]; k < Starts[column + 1]; k++)
            yield return new MatrixEntry(column, Rows[k], Values[k]);
    }
}
