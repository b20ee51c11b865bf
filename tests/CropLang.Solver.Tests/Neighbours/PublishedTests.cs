using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.Neighbours;

/// <summary>Cases that the clique relaxation alone does not settle.</summary>
public class PublishedTests
{
    [Theory]
    [InlineData("checkerboard-72-20", 247_865.0)]
    [InlineData("irregular-12-9", 37_710.0)]
    [InlineData("crowded-36-20", null)]
    public void AutoProves(string name, double? best) =>
        Agreement.AssertProves(best, ReferenceTests.Case($"adjacency/{name}.crop"), Agreement.Patient with { TimeLimit = TimeSpan.FromMinutes(5) });
}
