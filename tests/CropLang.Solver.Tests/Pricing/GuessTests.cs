using CropLang.Solver.Model;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Tests.Pricing;

public class GuessTests
{
    [Fact]
    public void A_guess_is_as_cheap_as_the_last_rotation_and_never_cheaper_than_the_cheapest()
    {
        var problem = new Problem(Farms.Named("adjacency/checkerboard-36-6").Lowered);
        var pricer = new Pricer(problem, new KernelSet(problem.Model.Graphs));
        var last = pricer.PriceAll(PricesOf(round: 0));
        Assert.True(pricer.CanGuess);

        for (var round = 1; round <= 2 * RecentEntries.Most; round++)
        {
            var guesses = pricer.GuessAll(PricesOf(round));
            var cheapest = pricer.PriceAll(PricesOf(round));
            foreach (var (c, guess) in guesses.Index())
            {
                var prices = new double[problem.Classes[c].Costs.Length];
                PricesOf(round)(c, prices);
                Assert.InRange(guess!.Sum(prices), cheapest[c].Value, last[c].Rotation!.Sum(prices));
            }

            last = cheapest;
        }
    }

    // Whole numbers, so that sums are exact.
    private static MovePrices PricesOf(int round) => (plotClass, prices) =>
    {
        var random = new Random((100 * round) + plotClass);
        for (var move = 0; move < prices.Length; move++)
            prices[move] = -random.Next(1000);
    };
}
