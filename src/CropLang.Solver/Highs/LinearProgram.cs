using CropLang.Compiler.Lowering;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Highs;

/// <summary>
/// A minimisation over non-negative numbers, whole unless said otherwise, written down before HiGHS sees it.
/// </summary>
internal sealed class LinearProgram
{
    public double FixedCost { get; set; }

    public List<double> Costs { get; } = [];

    public List<double> ColumnUpper { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    /// <summary>By row: how far beyond its sides a solution may lie. An export leaves that to its reader.</summary>
    public List<double> RowLeeway { get; } = [];

    /// <summary>At most one for each row and column.</summary>
    public List<MatrixEntry> Entries { get; } = [];

    public HashSet<int> Continuous { get; } = [];

    /// <summary>
    /// The continuous columns by which rows may be missed. They have no upper limit, and so no natural unit.
    /// </summary>
    public HashSet<int> Slacks { get; } = [];

    public int AddSlack(double cost, int row, int sign)
    {
        Slacks.Add(Costs.Count);
        return AddContinuous(cost, double.PositiveInfinity, [(row, sign)]);
    }

    public int AddContinuous(double cost, double upper, List<(int Row, double Value)> terms)
    {
        Continuous.Add(Costs.Count);
        return AddColumn(cost, upper, terms);
    }

    public int AddRow(double lower, double upper, double leeway = 0)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        RowLeeway.Add(leeway);
        return RowLower.Count - 1;
    }

    /// <summary>Terms of one row are added up.</summary>
    public int AddColumn(double cost, double upper, List<(int Row, double Value)> terms)
    {
        WorkClock.Spend(Effort.Item * (terms.Count + 2));
        terms.Sort();
        for (var i = 0; i < terms.Count;)
        {
            var (row, sum) = (terms[i].Row, 0.0);
            for (; i < terms.Count && terms[i].Row == row; i++)
                sum += terms[i].Value;
            if (sum != 0)
                Entries.Add(new MatrixEntry(Costs.Count, row, sum));
        }

        Costs.Add(cost);
        ColumnUpper.Add(upper);
        return Costs.Count - 1;
    }
}
