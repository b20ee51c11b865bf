using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>Finds <see cref="KnapsackCuts"/> that every plan meets and a solution of the master does not.</summary>
internal sealed class CutSeparator(Problem problem)
{
    // More cuts raise the bound sooner, and slow every later solve of the master.
    private const int MostInRound = 100;

    private readonly IReadOnlyList<CoveringRow> rows = CoveringRow.Of(problem);

    /// <summary>Those missed by more than <paramref name="leastViolation"/>, the most violated first.</summary>
    public IReadOnlyList<MoveRow> Separate(Dictionary<(int Class, int Move), double> flows, double leastViolation)
    {
        var cuts = new List<MoveRow>();
        foreach (var row in rows)
        {
            var plots = row.PlotsAt(flows);
            if (plots.Any(levels => levels.Any(IsFractional)))
                cuts.AddRange(KnapsackCuts.Separate(row, plots));
        }

        double Violation(MoveRow cut) =>
            cut.Lower - cut.Terms.Sum(term => term.Value * flows.GetValueOrDefault((term.Class, term.Move)));
        var worst = cuts.Select(cut => (Cut: cut, Violation: Violation(cut)))
            .Where(pair => pair.Violation > leastViolation)
            .OrderByDescending(pair => pair.Violation)
            .Take(MostInRound);
        return [.. worst.Select(pair => pair.Cut)];
    }

    private static bool IsFractional(double plots) => Math.Abs(plots - Math.Round(plots)) >= Tolerances.Whole;
}
