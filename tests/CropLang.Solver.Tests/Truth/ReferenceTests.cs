using System.Globalization;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>Values that were proven by other means: see tests/cases.</summary>
public class ReferenceTests
{
    public static TheoryData<string, double?> MixedCases
    {
        get
        {
            var cases = new TheoryData<string, double?>();
            foreach (var row in File.ReadLines(Repository.PathOf("tests/cases/mixed/expected.csv")).Skip(1).Select(line => line.Split(',')))
                cases.Add(row[0], row[3] == "infeasible" ? null : double.Parse(row[4], CultureInfo.InvariantCulture));
            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(MixedCases))]
    public void ProvesTheMixedCases(string file, double? best)
    {
        var result = CropSolver.Solve(Case("mixed/" + file), Patient);
        Assert.Equal(best is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);

        // The table has three decimals.
        Assert.Equal(best ?? 0, result.Objective ?? 0, 1e-3);
    }

    [Theory]
    [InlineData("adjacency/checkerboard-36-20.crop", 103_900)]
    [InlineData("least-land/unequal-2-6-7.crop", 16.8)]
    [InlineData("least-land/equal-8-1ha.crop", 18)]
    [InlineData("arable/farm-8.crop", 197_023.676)]
    public void ProvesPublishedAndReferenceOptima(string file, double best) => AssertProves(best, Case(file), Patient with { TimeLimit = TimeSpan.FromMinutes(2) });

    internal static CropModel Case(string file, params (string Name, int Value)[] parameters) => Models.Compile(
        Repository.PathOf("tests/cases/" + file), new CompileOptions { Parameters = parameters.ToDictionary(pair => pair.Name, pair => pair.Value.ToString(CultureInfo.InvariantCulture)) });
}
