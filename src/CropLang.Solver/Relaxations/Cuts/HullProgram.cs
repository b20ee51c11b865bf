using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>
/// Writes a point as a mixture of whole choices from a knapsack, as in cutting stock. Under a limit it takes as few as
/// will hold the point, and under a demand as many as the point will hold. Its duals are the scores of the deepest cut.
/// It has a dozen rows and is solved thousands of times, for which HiGHS is too slow to start. Nothing rests on it.
/// </summary>
internal sealed class HullProgram
{
    private const double Negligible = 1e-9;

    private readonly int size;
    private readonly int sign;
    private readonly double[][] inverse;
    private readonly double[] values;
    private readonly bool[] isChoice;

    /// <summary>It starts from each item alone under a limit, and from the slacks under a demand.</summary>
    public HullProgram(double[] point, bool isLimit)
    {
        size = point.Length;
        sign = isLimit ? 1 : -1;
        values = [.. point];
        inverse = new double[size][];
        isChoice = new bool[size];
        Array.Fill(isChoice, isLimit);
        for (var row = 0; row < size; row++)
        {
            inverse[row] = new double[size];
            inverse[row][row] = 1;
        }
    }

    /// <summary>How many choices the mixture has. The point lies in the hull once this reaches 1.</summary>
    public double Total => values.Where((_, row) => isChoice[row]).Sum();

    /// <summary>The duals, once none is negative. Null if that fails.</summary>
    public double[]? Scores()
    {
        for (var pivots = 0; pivots <= 2 * size; pivots++)
        {
            var scores = new double[size];
            for (var row = 0; row < size; row++)
            {
                for (var item = 0; item < size && isChoice[row]; item++)
                    scores[item] += inverse[row][item];
            }

            var worst = Array.IndexOf(scores, scores.Min());
            if (scores[worst] >= -Negligible)
                return scores;
            var slack = new double[size];
            slack[worst] = -sign;
            if (!Pivot(slack, entersAsChoice: false))
                break;
        }

        return null;
    }

    /// <summary>False if the choice cannot enter the basis.</summary>
    public bool Add(double[] choice) => Pivot(choice, entersAsChoice: true);

    private bool Pivot(double[] column, bool entersAsChoice)
    {
        WorkClock.Spend(Effort.Item + (Effort.Number * 3 * size * size));
        var rates = new double[size];
        var leaving = -1;
        for (var row = 0; row < size; row++)
        {
            for (var item = 0; item < size; item++)
                rates[row] += inverse[row][item] * column[item];
            if (rates[row] > Negligible && (leaving < 0 || values[row] * rates[leaving] < values[leaving] * rates[row]))
                leaving = row;
        }

        if (leaving < 0)
            return false;
        values[leaving] /= rates[leaving];
        for (var item = 0; item < size; item++)
            inverse[leaving][item] /= rates[leaving];
        for (var row = 0; row < size; row++)
        {
            if (row == leaving)
                continue;
            values[row] -= rates[row] * values[leaving];
            for (var item = 0; item < size; item++)
                inverse[row][item] -= rates[row] * inverse[leaving][item];
        }

        isChoice[leaving] = entersAsChoice;
        return true;
    }
}
