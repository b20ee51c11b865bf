using CropLang.Solver.Core;

namespace CropLang.Solver.Branching;

/// <summary>How many plots of each class a better plan can use at a node, where only the use of plots costs anything.</summary>
/// <param name="Least">By class.</param>
/// <param name="Most">By class.</param>
internal sealed record PlotCounts(int[] Least, int[] Most)
{
    public bool AreFixed => Least.AsSpan().SequenceEqual(Most);

    /// <summary>Beside the plots that the branches demand, only those fit that keep the cost at or under <paramref name="ceiling"/>.</summary>
    public static PlotCounts At(Node node, Problem problem, double ceiling)
    {
        int[] most = [.. problem.Classes.Select(plots => plots.Count ?? int.MaxValue)];
        int[] least = [.. problem.Classes.Select((plots, c) => problem.IdleRotations[c].Length == 0 ? plots.Count ?? 0 : 0)];
        foreach (var decision in node.Decisions())
        {
            var (c, moves, _, split) = decision.Branch!;
            if (moves[0] == problem.Classes[c].Use)
                (least[c], most[c]) = decision.IsUp ? (Math.Max(least[c], split + 1), most[c]) : (least[c], Math.Min(most[c], split));
        }

        double Cost(int c) => problem.Classes[c].Costs[problem.Classes[c].Use];
        var room = Math.Max(0, ceiling - problem.Model.FixedCost - least.Select((count, c) => count * Cost(c)).Sum());
        for (var c = 0; c < most.Length; c++)
        {
            if (Cost(c) > 0)
                most[c] = (int)Math.Min(most[c], least[c] + Math.Floor((room / Cost(c)) + 1e-7));
        }

        return new PlotCounts(least, most);
    }
}
