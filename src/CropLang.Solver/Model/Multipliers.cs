namespace CropLang.Solver.Model;

/// <summary>
/// Prices on the rules that link plots. A move's reduced cost is its cost, minus its terms at the row prices, plus what
/// it takes up at the conflict prices.
/// </summary>
/// <param name="Rows">Positive where the lower side binds, negative where the upper does.</param>
/// <param name="Conflicts">Never negative.</param>
internal sealed record Multipliers(double[] Rows, double[] Conflicts)
{
    public static Multipliers Zero(Problem problem) =>
        new(new double[problem.Lower.Length], new double[problem.Conflicts.RowCount]);

    public Multipliers Copy() => new([.. Rows], [.. Conflicts]);
}
