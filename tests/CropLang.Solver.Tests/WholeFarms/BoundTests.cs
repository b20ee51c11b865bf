using CropLang.Solver.Model;
using CropLang.Solver.Pricing;
using CropLang.Solver.Relaxations;
using CropLang.Solver.Relaxations.Cuts;
using CropLang.Solver.Relaxations.Master;
using CropLang.Solver.Tests.Support;
using CsCheck;

namespace CropLang.Solver.Tests.WholeFarms;

/// <summary>What tightens the relaxation must leave every plan.</summary>
public class BoundTests
{
    [Fact]
    public void TheTightenedProblemHasTheSamePlans()
    {
        var tightened = 0;
        RandomSupply.ForEach(12, (_, problem) =>
        {
            var tighter = Tightening.Of(problem);
            tightened += tighter == problem ? 0 : 1;
            Assert.Equal(PlansOf(problem), PlansOf(tighter));
        });
        Assert.InRange(tightened, 6, int.MaxValue);
    }

    [Fact]
    public void AHullCutHoldsForEveryChoiceThatMeetsItsRow()
    {
        var cuts = 0;
        var item = Gen.Select(Gen.Int[1, 90], Gen.Int[1, 3], Gen.Double[0, 1], Gen.Bool);
        var rows = Gen.Select(item.Array[2, 5], Gen.Bool);
        var pcg = new PCG(12, 0);
        for (var round = 0; round < 600; round++)
        {
            var (drawn, isLimit) = rows.Generate(pcg, null, out _);
            KnapsackItem[] items = [.. drawn.Select(own => new KnapsackItem(own.Item1 / 10.0, own.Item2))];
            double[] point = [.. drawn.Select(own => own.Item4 ? own.Item2 * own.Item3 : 0)];
            double SizeOf(IEnumerable<double> counts) => counts.Zip(items, (count, own) => count * own.Size).Sum();

            // The side is a sum that some choices make exactly, but for rounding.
            var side = Math.Round(SizeOf(point), 1) + 0.1;
            if (new KnapsackHull(items, side, isLimit).Separate(point, leastMiss: 0.01) is not var (scores, best))
                continue;
            cuts++;
            var sign = isLimit ? 1 : -1;
            double ScoreOf(IEnumerable<double> counts) => counts.Zip(scores, (count, score) => count * score).Sum();
            Assert.True(sign * (ScoreOf(point) - best) > 0);
            foreach (var choice in Choices(items).Where(choice => sign * Math.Round(SizeOf(choice) - side, 6) <= 0))
                Assert.True(sign * (ScoreOf(choice) - best) <= 0);
        }

        Assert.InRange(cuts, 100, int.MaxValue);
    }

    // Beds of 30, 45 and 60 for a demand of 70: it takes two, though seven sixths of the largest would do.
    [Fact]
    public void TheHullCountsThePlantingsThatADemandTakes()
    {
        KnapsackItem[] beds = [new(30, 9), new(45, 9), new(60, 9)];
        var (scores, least) = new KnapsackHull(beds, 70, isLimit: false).Separate([0, 0, 7 / 6.0], 0.01)!.Value;
        Assert.Equal([0.5, 0.5, 0.5], scores.Select(score => (double)score / least));
    }

    [Fact]
    public void CutsRaiseTheRootAndRemoveNoPlan()
    {
        var raised = 0;
        RandomSupply.ForEach(16, (model, problem) =>
        {
            var job = Jobs.For(model);
            using var generation = new ColumnGeneration(job);
            var plain = generation.SolveRoot(job.Budget);
            var cut = CutRounds.Solve(job, leastGain: 1e-4);
            raised += cut.Root.Cost > plain.Cost + 0.01 ? 1 : 0;
            if (cut.Problem != job.Problem)
                Assert.Equal(PlansOf(problem), PlansOf(cut.Problem));
            Assert.True(job.Board.Bound.Safe <= Listing.LeastCost(problem) + 1e-6);
        });
        Assert.InRange(raised, 3, int.MaxValue);
    }

    [Fact]
    public void StrictPricingFindsTheCheapestRotationThatKeepsItsWaits()
    {
        var dearer = 0;
        RandomSupply.ForEach(16, (model, problem) =>
        {
            var job = Jobs.For(model);
            for (var c = 0; c < problem.Classes.Length && WaitSearch.AppliesTo(problem); c++)
            {
                var prices = PricesOf(problem, c);
                bool KeepsWaits(Column column) => problem.Conflicts.RowsOf(column).CountBy(row => row).All(row => row.Value == 1);
                var truth = Listing.Columns(problem, c).Where(KeepsWaits).Min(column => column.Rotation.Sum(prices));
                Assert.Equal(truth, job.NewStrictPricer().Price(c, (_, target) => prices.CopyTo(target)).Value);
                dearer += job.NewPricer().Price(c, (_, target) => prices.CopyTo(target)).Value < truth ? 1 : 0;
            }
        });
        Assert.InRange(dearer, 8, int.MaxValue);
    }

    [Fact]
    public void ARegretIsWhatTheCheapestRotationWithAMoveCostsMore() => RandomSupply.ForEach(12, (_, problem) =>
    {
        var plots = problem.Classes[0];
        var prices = PricesOf(problem, 0);
        var planted = Listing.Columns(problem, 0).Select(column => column.Rotation).Where(own => own.Has(plots.Use)).ToList();
        foreach (var (move, regret) in MoveRegrets.Of(plots, prices, least: -7).Index())
        {
            var values = planted.Where(own => own.Has(move)).Select(own => own.Sum(prices) + 7);
            Assert.Equal(values.Append(double.PositiveInfinity).Min(), regret, 1e-9);
        }
    });

    // Two plantings of one family never share a plot. Without the tie to its use, half a plot could take both.
    [Fact]
    public void APartOfAPlotHasOnlyThatPartOfTheRoomOfItsWaits()
    {
        var job = Jobs.For(Truth.Agreement.Compile("""
            calendar { periods 4; cyclic }
            crop lettuce { family "daisy"; sow 1; yield 1 }
            crop chicory { family "daisy"; sow 3; yield 1 }
            plots p { count 4 }
            wait 2 between same family
            require total(area * yield of lettuce) >= 1
            require total(area * yield of chicory) >= 1
            minimize land
            """, Compiler.Lowering.PlacementPolicy.Master));
        using var generation = new ColumnGeneration(job);
        Assert.Equal(2, generation.SolveRoot(job.Budget).Bound.Safe, 1e-6);
    }

    [Fact]
    public void AnIdlePlotStillFitsAWaitThatCountsItsFallow()
    {
        var job = Jobs.For(Truth.Agreement.Compile("""
            calendar { periods 3 }
            crop oat { }
            plots p { count 2 }
            wait 1 from oat to fallow
            minimize land
            """, Compiler.Lowering.PlacementPolicy.Master));
        Assert.True(job.Problem.Conflicts.HasWaits);
        using var generation = new ColumnGeneration(job);
        Assert.Equal(0, generation.SolveRoot(job.Budget).Bound.Safe, 1e-6);
    }

    // Whole numbers, so that sums are exact.
    private static double[] PricesOf(Problem problem, int plotClass)
    {
        var random = new Random(plotClass);
        return [.. problem.Classes[plotClass].Costs.Select(cost => double.IsFinite(cost) ? random.Next(-20, 5) : cost)];
    }

    private static HashSet<string> PlansOf(Problem problem) =>
        [.. Listing.Solutions(problem).Select(plan => string.Join(';', plan.Columns.Select(own => string.Join(' ', own.Rotation.Moves))))];

    private static IEnumerable<double[]> Choices(KnapsackItem[] items) => items is [var first, .. var rest]
        ? Choices(rest).SelectMany(later => Enumerable.Range(0, first.Most + 1).Select(count => (double[])[count, .. later]))
        : [[]];
}
