using CropLang.Solver.Model;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>Finds <see cref="KnapsackCuts"/> that every plan meets and a solution of the master does not.</summary>
internal sealed class CutSeparator(Problem problem)
{
    private const int MostInRound = 100;

    private readonly IReadOnlyList<CoveringRow> rows = CoveringRow.Of(problem);

    /// <summary>The most violated first, and only those missed by more than <paramref name="leastViolation"/>.</summary>
    public IReadOnlyList<MoveRow> Separate(Dictionary<(int Class, int Move), double> flows, double leastViolation)
    {
        var cuts = new List<MoveRow>();
        foreach (var row in rows)
        {
            var weights = row.Weigh(flows);
            if (weights.Any(levels => levels.Any(weight => Math.Abs(weight - Math.Round(weight)) >= 1e-6)))
                cuts.AddRange(KnapsackCuts.Separate(row, weights));
        }

        double Violation(MoveRow cut) => cut.Lower - cut.Terms.Sum(term => term.Value * flows.GetValueOrDefault((term.Class, term.Move)));
        return [.. cuts.Select(cut => (cut, violation: Violation(cut))).Where(pair => pair.violation > leastViolation)
            .OrderByDescending(pair => pair.violation).Take(MostInRound).Select(pair => pair.cut)];
    }
}
