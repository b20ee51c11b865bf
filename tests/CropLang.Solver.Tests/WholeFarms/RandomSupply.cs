using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Tests.Truth;
using CsCheck;

namespace CropLang.Solver.Tests.WholeFarms;

/// <summary>
/// Draws farms with waits, neighbours, and demands and limits that one or two plantings fill. They are small enough to
/// list their plans.
/// </summary>
internal static class RandomSupply
{
    /// <summary>The same farms on every run, with their waits in the master. CROP_SAMPLES multiplies their number.</summary>
    public static void ForEach(int count, Action<CropModel, Problem> check)
    {
        var pcg = new PCG(12, (ulong)count);
        for (var left = count * Agreement.Samples; left > 0; left--)
        {
            var text = Gen.Int.Uniform.Select(seed => Draw(new Random(seed))).Generate(pcg, null, out _);
            try
            {
                var model = Agreement.Compile(text, left % 4 == 0 ? PlacementPolicy.Graph : PlacementPolicy.Master);
                check(model, new Problem(model.Lowered));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(text, error);
            }
        }
    }

    private static string Draw(Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string[] lines =
        [
            $"calendar {{ periods 4{Pick("", "", "; open", "; cyclic")} }}",
            $"crop oat {{ family \"grass\"; duration {Pick(1, 2)}; profit {random.Next(4, 12)}; yield 2 }}",
            $"crop rye {{ family \"{Pick("grass", "other")}\"; duration 2; sow 1..3; profit {random.Next(1, 9)}; yield 3 }}",
            $"crop pea {{ family \"legume\"; sow {Pick("2..4", "[1, 3]")}; profit {random.Next(-2, 3)}; yield 1.5 }}",
            $"plots p {{ count 3; area [{Pick(2, 3)}, {Pick(3, 5)}, {Pick(4, 7)}] }}",
            "adjacent p1: p2",
            "adjacent p2: p3",
            $"wait {Pick(1, 2)} between same family",
            Pick("", "wait 2 from pea to oat", "include pea"),
            Pick("", "separate same family", "separate [oat, pea] from [rye, pea]"),
            Pick("", "", "state soil in 0..1 { start 0; when crop is oat -> soil + 1; when crop is pea -> 0 }"),
            $"require total(area * yield of pea) >= {random.Next(2, 12)}",
            $"require total(area of [oat, rye]) <= {random.Next(5, 16)}",
            Pick("", $"require each period: standing(area) <= {random.Next(5, 11)}"),
            Pick("maximize total(area * profit)", "maximize total(area * profit) - 3 * land", "minimize land"),
        ];
        return string.Join('\n', lines) + '\n';
    }
}
