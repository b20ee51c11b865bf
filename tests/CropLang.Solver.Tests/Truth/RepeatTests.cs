using CropLang.Solver.Tests.Support;
using static CropLang.Solver.Tests.Truth.Agreement;

namespace CropLang.Solver.Tests.Truth;

/// <summary>On one thread, a seed decides the whole course of a run.</summary>
public class RepeatTests
{
    [Theory]
    [InlineData("adjacency/irregular-24-15.crop", 0.3, 0)]
    [InlineData("least-land/unequal-2-20-7.crop", 0.2, 0)]
    [InlineData("orchard/orchard.crop", 1, 0)]
    [InlineData("arable/farm-12.crop", 60, 0.04)]
    [InlineData("least-land/unequal-2-6-7.crop", 60, 0)]
    public void RunsThatCompeteForTheCoresTakeOneCourseWhicheverKernelPrices(string file, double work, double gap)
    {
        var options = Steady with { WorkLimit = work, Gap = gap, Seed = 5 };

        var courses = Enum.GetValues<PricingMode>()
            .AsParallel().WithDegreeOfParallelism(3)
            .Select(pricing => CourseOf(file, options with { Pricing = pricing }))
            .ToList();

        Assert.True(courses[0].Count > 3, "The run is too short to tell.");
        Assert.All(courses, course => Assert.Equal(courses[0], course));
    }

    [Fact]
    public void AnotherSeedTakesAnotherCourse()
    {
        var options = Steady with { WorkLimit = 0.1 };
        const string File = "least-land/unequal-4-6-30.crop";

        Assert.NotEqual(CourseOf(File, options with { Seed = 1 }), CourseOf(File, options with { Seed = 2 }));
    }

    [Fact]
    public void MoreWorkGoesFurtherAndEachStepNamesItsWorker()
    {
        const string File = "arable/farm-12.crop";
        var course = CourseOf(File, Steady with { WorkLimit = 0.5 });

        Assert.InRange(CourseOf(File, Steady with { WorkLimit = 0.01 }).Count, 1, course.Count - 1);
        var finders = course.SkipLast(1).Select(step => step.Split(' ')[0]).ToHashSet();
        Assert.Subset(Portfolio.Workers.All.Select(worker => worker.Name).ToHashSet(), finders);
        Assert.True(finders.Count > 2);
    }

    // Each improvement, and at last the plan.
    private static List<string> CourseOf(string file, SolveOptions options)
    {
        var model = ReferenceTests.Case(file);
        var course = new List<string>();
        var progress = new Listener(step => course.Add($"{step.FoundBy} {step.Objective} {step.Bound}"));
        var plan = CropSolver.Solve(model, options, progress).Plan;
        return [.. course, System.Text.Json.JsonSerializer.Serialize(plan)];
    }
}
