using CropLang.Compiler.Lowering;

namespace CropLang.Compiler.Warnings;

/// <summary>Limits that no plan takes a row's sum beyond, from one pass over the coefficients.</summary>
internal static class RowReach
{
    public static (double Least, double Most)[] Of(LoweredModel lowered)
    {
        var reach = new (double Least, double Most)[lowered.Rows.Count];
        var tallies = new Tally?[lowered.Rows.Count];
        var touched = new List<int>();
        void Add(int row, double amount, int? times)
        {
            var total = amount * (times ?? double.PositiveInfinity);
            reach[row] = (reach[row].Least + (amount < 0 ? total : 0), reach[row].Most + (amount > 0 ? total : 0));
        }

        foreach (var plots in lowered.Classes)
        {
            var (terms, moves) = (plots.Terms, plots.Graph.Moves);
            for (var column = 0; column < terms.Starts.Length - 1; column++)
            {
                for (var k = terms.Starts[column]; k < terms.Starts[column + 1]; k++)
                {
                    var row = terms.Rows[k];
                    if (column >= moves.Length)
                    {
                        Add(row, terms.Values[k], plots.Count);
                        continue;
                    }

                    if (tallies[row] is null)
                    {
                        tallies[row] = new Tally();
                        touched.Add(row);
                    }

                    tallies[row]!.Add(moves[column].Start, moves[column].Duration, terms.Values[k]);
                }
            }

            foreach (var row in touched)
            {
                Add(row, tallies[row]!.MostMoves * tallies[row]!.Lowest, plots.Count);
                Add(row, tallies[row]!.MostMoves * tallies[row]!.Highest, plots.Count);
                tallies[row] = null;
            }

            touched.Clear();
        }

        foreach (var trees in lowered.Layout?.TreeClasses ?? [])
        {
            foreach (var (row, value) in trees.Terms)
                Add(row, value, trees.Count);
        }

        return reach;
    }

    /// <summary>The moves of one plot that count in one row.</summary>
    private sealed class Tally
    {
        private int firstEnd = int.MaxValue;
        private int lastStart;
        private int shortest = int.MaxValue;

        public double Lowest { get; private set; }

        public double Highest { get; private set; }

        /// <summary>
        /// How many of them one rotation can make: the first, and those that can start after it has ended.
        /// </summary>
        public int MostMoves => lastStart <= firstEnd ? 1 : 2 + ((lastStart - firstEnd - 1) / shortest);

        public void Add(int start, int duration, double value)
        {
            firstEnd = Math.Min(firstEnd, start + duration - 1);
            lastStart = Math.Max(lastStart, start);
            shortest = Math.Min(shortest, duration);
            (Lowest, Highest) = (Math.Min(Lowest, value), Math.Max(Highest, value));
        }
    }
}
