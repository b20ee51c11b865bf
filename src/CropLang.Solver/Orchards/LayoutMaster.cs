using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>Benders' master: the layout whose tally the cuts rate best, among those not yet excluded.</summary>
internal sealed class LayoutMaster
{
    private readonly Problem problem;
    private readonly LayoutProgram layout;
    private readonly bool hasBound;

    // The entries of the tally that can be more than 0. Each has a variable, with these terms.
    private readonly List<int> entries;
    private readonly Dictionary<int, List<(int Row, double Value)>> terms;

    public LayoutMaster(
        Problem problem, IReadOnlyList<TallyCut> cuts, List<int[]> excluded, LayoutRows rows = LayoutRows.Plain)
    {
        this.problem = problem;
        entries = [.. Enumerable.Range(0, problem.TallySize).Where(entry => problem.MostInTally(entry) > 0)];
        var countRows = entries.ToDictionary(entry => entry, _ => Program.AddRow(0, 0));
        terms = entries.ToDictionary(entry => entry, entry => new List<(int, double)> { (countRows[entry], -1) });

        // The cost is counted from a value below all that the cuts can give, since our variables are not negative.
        hasBound = cuts.Any(cut => !cut.IsFeasibility);
        Program.FixedCost = cuts.Where(cut => !cut.IsFeasibility).Select(Floor).DefaultIfEmpty().Max();
        var costTerms = new List<(int, double)>();
        foreach (var cut in cuts)
        {
            var row = AddCut(cut);
            if (!cut.IsFeasibility)
                costTerms.Add((row, -1));
        }

        excluded.ForEach(Exclude);
        Program.Slacks.Add(Program.AddContinuous(1, double.PositiveInfinity, costTerms));
        foreach (var entry in entries)
            Program.AddColumn(0, problem.MostInTally(entry), terms[entry]);
        layout = new LayoutProgram(Program, problem, entry => (0, [(countRows[entry], 1)]), rows);
    }

    public LinearProgram Program { get; } = new();

    /// <summary>What a bound on the program says of the cost. Without an optimality cut, its value is void.</summary>
    public Bound BoundOf(Bound bound) => hasBound || bound.IsInfeasible ? bound : Bound.None;

    public int[] Decode(double[] values) => layout.Decode(values);

    private double Floor(TallyCut cut) =>
        cut.Constant + entries.Sum(entry => Math.Min(0, cut.Slopes[entry]) * problem.MostInTally(entry));

    private int AddCut(TallyCut cut)
    {
        var upper = (cut.IsFeasibility ? TallyCut.Margin : Program.FixedCost) - cut.Constant;
        var row = Program.AddRow(double.NegativeInfinity, upper, Tolerances.OfSum(0) * Math.Abs(Program.FixedCost));
        foreach (var entry in entries)
            terms[entry].Add((row, cut.Slopes[entry]));
        return row;
    }

    // Every tally has the same sum, so one that differs is higher somewhere.
    private void Exclude(int[] tally)
    {
        var differs = Program.AddRow(1, double.PositiveInfinity);
        foreach (var entry in entries.Where(entry => tally[entry] < problem.MostInTally(entry)))
        {
            var isHigher = Program.AddRow(0, double.PositiveInfinity);
            terms[entry].Add((isHigher, 1));
            Program.AddColumn(0, 1, [(differs, 1), (isHigher, -(tally[entry] + 1))]);
        }
    }
}
