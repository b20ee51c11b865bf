namespace CropLang.Compiler.Semantics;

/// <summary>The plots of one <c>grid</c>, which are numbered row by row from <paramref name="First"/>.</summary>
internal sealed record Grid(int First, int Rows, int Columns)
{
    public bool Contains(int plot) => plot >= First && plot < First + (Rows * Columns);

    /// <summary>From the north-west corner.</summary>
    public Offset PositionOf(int plot) => new((plot - First) / Columns, (plot - First) % Columns);

    /// <summary>The plots at some offsets from one. Those beyond the edge are left out.</summary>
    public IEnumerable<int> Around(int plot, IEnumerable<Offset> offsets)
    {
        var (row, column) = PositionOf(plot);
        foreach (var (south, east) in offsets)
        {
            if (row + south >= 0 && row + south < Rows && column + east >= 0 && column + east < Columns)
                yield return plot + (south * Columns) + east;
        }
    }
}
