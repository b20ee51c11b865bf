using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Highs;

/// <summary>A minimisation over non-negative numbers, whole unless said otherwise, written down before HiGHS sees it.</summary>
internal sealed class LinearProgram
{
    public double FixedCost { get; set; }

    public List<double> Costs { get; } = [];

    public List<double> ColumnUpper { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    /// <summary>At most one for each row and column.</summary>
    public List<MatrixEntry> Entries { get; } = [];

    public HashSet<int> Continuous { get; } = [];

    public int AddContinuous(double cost, double upper, List<(int Row, double Value)> terms)
    {
        Continuous.Add(Costs.Count);
        return AddColumn(cost, upper, terms);
    }

    public int AddRow(double lower, double upper)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        return RowLower.Count - 1;
    }

    /// <summary>Terms of one row are added up.</summary>
    public int AddColumn(double cost, double upper, List<(int Row, double Value)> terms)
    {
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
