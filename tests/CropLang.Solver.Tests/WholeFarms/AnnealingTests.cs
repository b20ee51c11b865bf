using CropLang.Solver.Annealing;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Tests.Support;
using CropLang.Solver.Tests.Truth;

namespace CropLang.Solver.Tests.WholeFarms;

public class AnnealingTests
{
    [Fact]
    public void AfterAnyChangesTheFieldKnowsWhetherItIsAPlanAndWhatThatCosts()
    {
        var plans = 0;
        void Check(CropModel model)
        {
            var job = Jobs.For(model);
            if (!Annealer.AppliesTo(job.Problem))
                return;
            var dice = new Dice(1);
            var builder = new FieldBuilder(job, dice, stake: 1);
            if (!builder.Load(new Proposal([])))
                return;

            var field = builder.Field;
            var changes = new PlantingChanges(job.Problem, field, dice);
            var refill = new Refill(job.Problem, field, dice);
            var mix = ChangeMix.For(job.Problem);
            for (var step = 0; step < 300; step++)
            {
                var (kind, refills) = mix[dice.Next(mix.Length)];
                if (kind != ChangeKind.Tree)
                    changes.Draw(kind);
                if (refills)
                    refill.Run(temperature: 1);
                var tolerated = 20 * dice.NextExponential();
                _ = kind == ChangeKind.Tree ? builder.Grove!.Try(tolerated) : field.Settle(tolerated);

                var solution = Evaluator.Check(job.Problem, new Proposal(field.Columns(), builder.Grove?.Trees ?? []));
                Assert.Equal(field.Rows.Broken == 0, solution is not null);
                if (solution is null)
                    continue;
                Assert.Equal(solution.Cost, field.Cost + field.Rows.Penalty, 1e-3);
                plans++;
            }
        }

        RandomSupply.ForEach(20, (model, _) => Check(model));
        Agreement.ForModels(Extras.Neighbours | Extras.Preferences, 20, text => Check(Agreement.Compile(text)));
        Agreement.ForModels(Extras.Trees | Extras.Preferences, 15, text => Check(Agreement.Compile(text)));
        Assert.InRange(plans, 3000, int.MaxValue);
    }

    [Fact]
    public void ItFindsTheOptimumOfSmallFarms() => RandomSupply.ForEach(12, (model, problem) =>
    {
        var job = Jobs.For(model) with { Budget = Budget.Of(0.03) };
        PlantingAnnealing.Run(job);
        Assert.Equal(Listing.LeastCost(problem), job.Board.BestCost, 1e-6);
    });

    // Six months of lettuce fit under its limit only if most are grown on the few beds of middle size.
    [Fact]
    public void ItSoonHasAPlanWhereDemandsAndLimitsLeaveLittleRoom()
    {
        var job = Jobs.For(ReferenceTests.Case("whole-farms/boxes-40.crop")) with { Budget = Budget.Of(0.5) };
        var board = job.Solve(job.Problem, job.Budget, PlantingAnnealing.Run, part => part.Close());
        Assert.NotNull(board.Best);
    }
}
