using CropLang.Compiler.Lowering.Graphs;

namespace CropLang.Compiler.Lowering;

internal readonly record struct MatrixEntry(int Column, int Row, double Value);

/// <summary>
/// A matrix by columns: those of column <c>j</c> lie from <c>Starts[j]</c> up to <c>Starts[j + 1]</c>.
/// </summary>
internal sealed record SparseMatrix(int[] Starts, int[] Rows, double[] Values)
{
    /// <summary>
    /// Entries keep their order within a column, and those that then follow each other in one row are added up.
    /// </summary>
    public static SparseMatrix Of(IReadOnlyList<MatrixEntry> entries, int columns)
    {
        var starts = CropSequenceGraph.Offsets(entries.Select(entry => entry.Column), columns);
        var next = (int[])starts.Clone();
        var (rows, values, merged) = (new int[entries.Count], new double[entries.Count], false);
        foreach (var entry in entries)
        {
            var k = next[entry.Column];
            if (k > starts[entry.Column] && rows[k - 1] == entry.Row)
                (values[k - 1], merged) = (values[k - 1] + entry.Value, true);
            else
                (rows[k], values[k], next[entry.Column]) = (entry.Row, entry.Value, k + 1);
        }

        if (!merged)
            return new SparseMatrix(starts, rows, values);

        // Adding up leaves gaps, and may leave zeros.
        var remaining = Enumerable.Range(0, columns).SelectMany(j => Enumerable.Range(starts[j], next[j] - starts[j])
            .Where(k => values[k] != 0)
            .Select(k => new MatrixEntry(j, rows[k], values[k])));
        return Of([.. remaining], columns);
    }

    public IEnumerable<MatrixEntry> Entries => Enumerable.Range(0, Starts.Length - 1).SelectMany(Column);

    public IEnumerable<MatrixEntry> Column(int column)
    {
        for (var k = Starts[column]; k < Starts[column + 1]; k++)
            yield return new MatrixEntry(column, Rows[k], Values[k]);
    }
}
