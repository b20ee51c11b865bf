using System.Globalization;
using CropLang.Compiler.Lowering;
using CropLang.Solver.Tests.Truth;
using CsCheck;

namespace CropLang.Solver.Tests.Neighbours;

/// <summary>Draws gardens whose neighbours compete for a few crops, so that their relaxations leave gaps. They are too large for the verifier to list.</summary>
internal static class RandomGarden
{
    /// <summary>The same gardens on every run. CROP_SAMPLES multiplies their number.</summary>
    public static void ForEach(int count, int mostPlots, Action<CropModel> check, bool mayRemember = true, string more = "")
    {
        var pcg = new PCG((uint)mostPlots, (ulong)count);
        for (var left = count * Agreement.Samples; left > 0; left--)
        {
            var text = Gen.Int.Uniform.Select(seed => Draw(new Random(seed), mostPlots, mayRemember) + more).Generate(pcg, null, out _);
            try
            {
                check(Agreement.Compile(text, PlacementPolicy.Graph));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(text, error);
            }
        }
    }

    private static string Draw(Random random, int mostPlots, bool mayRemember)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var (plots, isCyclic) = (random.Next(3, mostPlots + 1), random.Next(3) > 0);
        var ring = Enumerable.Range(1, plots).Select(p => (p, (p % plots) + 1)).Skip(Pick(0, 0, 1));
        var chords = Enumerable.Range(3, plots - 2).Where(_ => random.Next(4) == 0).Select(p => (1, p));
        string[] lines =
        [
            $"calendar {{ periods {Pick(4, 5)}{(isCyclic ? "; cyclic" : Pick("", "; open"))} }}",
            $"crop oat {{ family \"grass\"; duration {Pick(2, 3)}; profit {random.Next(4, 12)} }}",
            $"crop rye {{ family \"{Pick("grass", "other")}\"; duration {Pick(1, 2)}; sow {Pick("1..2", "2..4")}; profit {random.Next(1, 7)} }}",
            $"crop pea {{ family \"legume\"; duration {Pick(1, 2)}; sow {Pick("1..4", "2..4", "[1, 3]")}; profit {random.Next(0, 4)} }}",
            "fallow { profit 0 }",
            $"plots p {{ count {plots}; area [{string.Join(", ", Enumerable.Range(0, plots).Select(_ => Pick(1, 2, 3, 3).ToString(CultureInfo.InvariantCulture)))}]{Pick("", "; history [oat]")} }}",
            .. ring.Concat(chords).Select(edge => $"adjacent p{edge.Item1}: p{edge.Item2}"),
            "wait 1 between same family",
            Pick("separate same family", "separate same family", "separate [oat, pea] from [rye, pea]", "separate same crop\nseparate oat from fallow"),
            Pick("", "include pea", "include pea\ninclude fallow for 1", "include fallow for 2"),
            mayRemember ? Pick("", "", "state soil in 0..1 { start 0; when crop is oat -> soil + 1; when crop is pea -> 0 }", "forbid rye when previous is pea") : "",
            $"maximize total(area * profit){Pick("", "", " - 4 * land", " + standing(1 of fallow)")}",
        ];
        return string.Join('\n', lines) + '\n';
    }
}
