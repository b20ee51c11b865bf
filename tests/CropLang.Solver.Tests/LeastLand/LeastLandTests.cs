using CropLang.Solver.Compact;
using CropLang.Solver.Highs;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Relaxations.Cuts;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Search;
using CropLang.Solver.Tests.Support;
using CropLang.Solver.Tests.Truth;
using static System.FormattableString;

namespace CropLang.Solver.Tests.LeastLand;

/// <summary>The parts of branch-and-price-and-cut, on villages in the manner of Alfandari et al.</summary>
public class LeastLandTests
{
    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 12)];

    [Theory]
    [InlineData("least-land/unequal-2-6-7.crop")]
    [InlineData("least-land/unequal-2-20-7.crop")]
    [InlineData("least-land/equal-8-1ha.crop")]
    [InlineData("arable/farm-8.crop")]
    public void TheRootBoundIsTheLinearRelaxationOfTheFlowModel(string file)
    {
        var job = Jobs.For(ReferenceTests.Case(file));
        using var highs = new HighsInstance();
        highs.Load(new CompactModel(job.Problem, CancellationToken.None).Program, isInteger: false);
        Assert.Equal(HighsOutcome.Optimal, highs.Run(job.Budget));

        using var generation = new ColumnGeneration(job);
        var root = generation.SolveRoot(job.Budget);
        Assert.NotNull(root.Plan);
        Assert.Equal(1, root.Cost / highs.Objective, 1e-7);
        Assert.Equal(1, root.Bound.Safe / highs.Objective, 1e-5);
    }

    [Fact]
    public void NoCutRemovesAPlan()
    {
        var tried = 0;
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var (problem, random) = (new Problem(Village(seed, plots: 3).Lowered), new Random(seed));
            var (plans, separator) = (Listing.Solutions(problem), new CutSeparator(problem));
            var columns = Enumerable.Range(0, problem.Classes.Length).Select(c => Listing.Columns(problem, c).ToList()).ToList();
            for (var round = 0; round < 5 && plans.Count > 0; round++)
            {
                // Any mixture of rotations will do, and every cut that it gives is tried, violated or not.
                var flows = columns.SelectMany(own => Enumerable.Range(0, 3).Select(_ => own[random.Next(own.Count)]))
                    .SelectMany(column => column.Rotation.Moves.Select(move => (column.Class, move))).CountBy(key => key).ToDictionary(pair => pair.Key, pair => pair.Value / 3.0);
                foreach (var cut in separator.Separate(flows, double.NegativeInfinity))
                {
                    double ActivityOf(Column column) => cut.Terms
                        .Where(term => term.Class == column.Class && column.Rotation.Has(term.Move))
                        .Sum(term => term.Value);
                    var least = plans.Min(plan => plan.Columns.Sum(ActivityOf));
                    Assert.True(least >= cut.Lower, $"A cut removes a plan of village {seed}.");
                    tried++;
                }
            }
        }

        Assert.InRange(tried, 100, int.MaxValue);
    }

    [Fact]
    public void CutsRaiseTheRootBound()
    {
        var job = Jobs.For(ReferenceTests.Case("least-land/unequal-2-6-7.crop"));
        using var generation = new ColumnGeneration(job);
        var before = generation.SolveRoot(job.Budget);
        foreach (var cut in new CutSeparator(job.Problem).Separate(before.Plan!.Flows(), 0.01))
            generation.Master.AddCut(cut);
        Assert.True(generation.SolveRoot(job.Budget).Cost > before.Cost + 1e-4);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ThePeriodSearchSettlesEverySetOfPlots(int seed)
    {
        var model = Village(seed, plots: 3);
        var problem = new Problem(model.Lowered);
        int SetOf(Solution plan) => plan.Columns.Sum(column => column.Rotation.Has(problem.Classes[column.Class].Use) ? 1 << column.Class : 0);
        var possible = Listing.Solutions(problem).Select(SetOf).ToHashSet();
        for (var set = 0; set < 8; set++)
        {
            var job = Jobs.For(model);
            double[] prices = [.. problem.Lower.Select((lower, row) => (double.IsFinite(lower) ? 1.0 : -1) * ((row + set) % 3))];
            job.Board.Share(new Multipliers(prices, []), Bound.None);

            Assert.True(new PeriodSearch(job).Settle([set & 1, (set >> 1) & 1, set >> 2]));
            Assert.Equal(possible.Contains(set) ? set : null, job.Board.Best is { } plan ? SetOf(plan) : (int?)null);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void BranchAndPriceAndCutAndAutoProveTheOptimum(int seed)
    {
        var model = Village(seed, plots: 4);
        var truth = Listing.LeastCost(new Problem(model.Lowered));
        foreach (var method in new[] { "bpc", "auto" })
        {
            var job = Jobs.For(model);
            MethodTable.For(method, hasTrees: false)(job);
            Jobs.AssertProves(truth, job.Board);
        }
    }

    [Fact]
    public void BranchAndPriceAndCutProvesTheSmallestReferenceCase() =>
        Agreement.AssertProves(16.8, ReferenceTests.Case("least-land/unequal-2-6-7.crop"), Agreement.Patient with { Method = "bpc", TimeLimit = TimeSpan.FromMinutes(5) });

    [Fact]
    public void OpenNodesKeepTheirBoundOnceTheQueueIsFull()
    {
        var open = new OpenNodes(mostQueued: 2);
        List<double> bounds = [5, 7, 3, 9, 4];
        bounds.ForEach(bound => open.Push(new Node(Bound.Exact(bound))));
        while (bounds.Count > 0)
        {
            Assert.Equal(bounds.Min(), open.Bound.Safe);
            Assert.True(bounds.Remove(open.Pop()!.Bound.Safe));
        }

        Assert.Null(open.Pop());
    }

    private static CropModel Village(int seed, int plots)
    {
        var random = new Random(seed);
        return Models.Compile(Invariant($$"""
            calendar { periods 4; seasons [wet, dry] }
            state age in 0..{{random.Next(2, 4)}} { start 0; when crop is fallow -> 0; otherwise -> age + 1 }
            crop rice { sow wet; yield 3 * 0.8 ^ age }
            crop bean { {{(seed % 2 == 0 ? "sow dry; " : "")}}yield 2 * 0.7 ^ age }
            plots p { count {{plots}}; area [{{string.Join(", ", Enumerable.Range(0, plots).Select(p => Invariant($"{1 + p}.{random.Next(10)}")))}}] }
            demand rice in wet: {{random.Next(3, 9)}}
            demand bean in dry: {{random.Next(1, 5)}}
            require total(area) <= {{random.Next(14, 24)}}
            minimize land
            """));
    }
}
