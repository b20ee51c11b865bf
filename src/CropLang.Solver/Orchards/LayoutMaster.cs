using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Orchards;

/// <summary>Benders' master: the layout whose tally the cuts rate best, among those not yet excluded.</summary>
internal sealed class LayoutMaster
{
    private readonly LayoutProgram layout;
    private readonly bool hasBound;

    public LayoutMaster(Problem problem, IReadOnlyList<TallyCut> cuts, IEnumerable<int[]> excluded, bool isFolded = false)
    {
        var entries = Enumerable.Range(0, problem.TallySize).Where(k => problem.MostInTally(k) > 0).ToList();
        var terms = entries.ToDictionary(k => k, k => new List<(int Row, double Value)> { (Program.AddRow(0, 0), -1) });
        var links = entries.ToDictionary(k => k, k => terms[k][0].Row);

        // The cost is counted from a value below all that the cuts can give, since our variables are not negative.
        hasBound = cuts.Any(cut => !cut.IsFeasibility);
        Program.FixedCost = cuts.Where(cut => !cut.IsFeasibility).Select(cut => cut.Constant + entries.Sum(k => Math.Min(0, cut.Slopes[k]) * problem.MostInTally(k))).DefaultIfEmpty().Max();
        var cost = new List<(int, double)>();
        foreach (var cut in cuts)
        {
            var row = Program.AddRow(double.NegativeInfinity, (cut.IsFeasibility ? TallyCut.Margin : Program.FixedCost) - cut.Constant,
                Tolerances.OfSum(0) * Math.Abs(Program.FixedCost));
            entries.ForEach(k => terms[k].Add((row, cut.Slopes[k])));
            if (!cut.IsFeasibility)
                cost.Add((row, -1));
        }

        // Every tally has the same sum, so one that differs is higher somewhere.
        foreach (var tally in excluded)
        {
            var differs = Program.AddRow(1, double.PositiveInfinity);
            foreach (var k in entries.Where(k => tally[k] < problem.MostInTally(k)))
            {
                var isHigher = Program.AddRow(0, double.PositiveInfinity);
                terms[k].Add((isHigher, 1));
                Program.AddColumn(0, 1, [(differs, 1), (isHigher, -(tally[k] + 1))]);
            }
        }

        Program.Slacks.Add(Program.AddContinuous(1, double.PositiveInfinity, cost));
        entries.ForEach(k => Program.AddColumn(0, problem.MostInTally(k), terms[k]));
        layout = new LayoutProgram(Program, problem, k => (0, [(links[k], 1)]), isFolded);
    }

    public LinearProgram Program { get; } = new();

    /// <summary>What a bound on the program says of the cost. Without an optimality cut, its value says nothing.</summary>
    public Bound BoundOf(Bound bound) => hasBound || bound.IsInfeasible ? bound : Bound.None;

    public int[] Decode(double[] values) => layout.Decode(values);
}
