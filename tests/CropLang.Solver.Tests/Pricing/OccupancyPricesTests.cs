using CropLang.Compiler.Lowering;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;

namespace CropLang.Solver.Tests.Pricing;

public class OccupancyPricesTests
{
    [Theory]
    [InlineData("")]
    [InlineData("; open")]
    [InlineData("; cyclic")]
    public void A_move_pays_for_each_row_of_a_conflict_that_it_takes_up(string calendar)
    {
        var text = $$"""
            calendar { periods 6{{calendar}} }
            crop pea { family "legume" }
            crop bean { family "legume"; duration 3 }
            crop leek { family "allium"; duration 2 }
            plots bed { grid 1 by 3 }
            wait 2 between same family
            wait 3 from leek to pea
            separate same family
            """;
        var problem = new Problem(Models.Compile(Models.Name, Models.InMemory(text) with { Placement = PlacementPolicy.Master }).Lowered);
        var (occupancy, random) = (new OccupancyPrices(problem), new Random(1));
        double[] byRow = [.. Enumerable.Range(0, problem.Conflicts.RowCount).Select(_ => (double)random.Next(1, 1000))];

        foreach (var (c, plots) in problem.Classes.Index())
        {
            foreach (var (conflict, channel) in problem.Conflicts.Memberships[c])
            {
                for (var t = 0; t < 6; t++)
                    occupancy.Of(channel)[t] += byRow[(6 * conflict) + t];
            }

            var (prices, expected) = (new double[plots.Use], new double[plots.Use]);
            occupancy.Apply(plots, prices);
            for (var move = 0; move < plots.Use; move++)
            {
                foreach (var (first, end) in problem.Conflicts.RowsOf(c, move))
                    expected[move] += byRow[first..end].Sum();
            }

            Assert.Contains(expected, price => price > 0);
            Assert.Equal(expected, prices);
        }
    }
}
