using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Relaxations;

/// <summary>A column with its terms: first the model's rows, and after them the rows of the conflicts.</summary>
internal sealed record Pattern(Column Column, double Cost, int[] Rows, double[] Values);

/// <summary>
/// The rows and conflicts of an augmented Lagrangian. A row's price is that of a centre, plus its stiffness times its
/// violation by the current mixture of rotations, so prices answer smoothly to each change of the mixture.
/// </summary>
internal sealed class PenalisedRows
{
    // What a unit of violation in every period adds to the prices, in all, as a multiple of what the plots have at stake.
    private const double Stiffness = 2;

    private readonly Problem problem;
    private readonly State[] states;

    // Positive where the upper side binds.
    private readonly double[] prices;

    // While weight moves from one pattern to another: the difference of their terms.
    private readonly double[] difference;
    private readonly (int Row, double Value)[] changes;

    public PenalisedRows(Problem problem)
    {
        this.problem = problem;
        var (typical, periods) = (problem.Stakes.Average() is > 0 and var mean ? mean : 1, problem.Model.Periods);
        double Stake(Compiler.Lowering.Conflict conflict) => Math.Max(0.01 * typical, conflict.Occupants.Select(occupant => problem.Stakes[occupant.Class]).OrderDescending().Take(2).Min());
        states =
        [
            .. problem.RowScales.Select((scale, row) => new State(Stiffness * typical / (scale * scale * periods), problem.Lower[row], problem.Upper[row], problem.Slopes[row])),
            .. problem.Model.Conflicts.SelectMany(conflict =>
                Enumerable.Repeat(new State(Stiffness * Stake(conflict) / periods, double.NegativeInfinity, 1, double.PositiveInfinity), periods)),
        ];
        (prices, difference, changes) = (new double[states.Length], new double[states.Length], new (int, double)[states.Length]);
    }

    public Pattern PatternOf(Column column)
    {
        var terms = column.Rotation.Moves.SelectMany(problem.Classes[column.Class].Terms.Column).ToList();
        WorkClock.Spend(Effort.Item * (terms.Count + column.Rotation.Moves.Length));
        var taken = problem.Conflicts.RowsOf(column);
        var (rows, values) = (new int[terms.Count + taken.Count], new double[terms.Count + taken.Count]);
        for (var k = 0; k < rows.Length; k++)
            (rows[k], values[k]) = k < terms.Count ? (terms[k].Row, terms[k].Value) : (problem.Lower.Length + taken[k - terms.Count], 1);
        return new Pattern(column, problem.CostOf(column), rows, values);
    }

    /// <summary>Starts from a centre and an empty mixture.</summary>
    public void Reset(Multipliers centre)
    {
        for (var row = 0; row < states.Length; row++)
        {
            states[row].Activity = 0;
            prices[row] = states[row].Centre = row < centre.Rows.Length ? -centre.Rows[row] : centre.Conflicts[row - centre.Rows.Length];
        }
    }

    /// <summary>The prices follow with the next <see cref="Recentre"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Pattern pattern, double weight)
    {
        for (var k = 0; k < pattern.Rows.Length; k++)
            states[pattern.Rows[k]].Activity += weight * pattern.Values[k];
    }

    /// <summary>Makes the prices the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Recentre()
    {
        WorkClock.Spend(Effort.Number * 3 * states.Length);
        for (var row = 0; row < states.Length; row++)
        {
            states[row].Centre = prices[row];
            prices[row] = states[row].PriceAt(states[row].Activity);
        }
    }

    public void CopyPrices(Multipliers target)
    {
        for (var row = 0; row < target.Rows.Length; row++)
            target.Rows[row] = -prices[row];
        prices.AsSpan(target.Rows.Length).CopyTo(target.Conflicts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ReducedCost(Pattern pattern)
    {
        var (rows, values, even, odd) = (pattern.Rows, pattern.Values, pattern.Cost, 0.0);
        for (var k = 0; k < rows.Length; k++)
            (even, odd) = (odd, even + (prices[rows[k]] * values[k]));
        return even + odd;
    }

    /// <summary>Moves weight from one pattern to a cheaper one until they cost about the same, and tells how much it moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Shift(Pattern from, Pattern to, double gain, double most)
    {
        for (var k = 0; k < to.Rows.Length; k++)
            difference[to.Rows[k]] += to.Values[k];
        for (var k = 0; k < from.Rows.Length; k++)
            difference[from.Rows[k]] -= from.Values[k];
        var changed = changes.AsSpan(0, Collect(from.Rows, Collect(to.Rows, 0)));

        // A Newton step on the rows that have a price, and one secant back if others begin to bind on the way.
        var curvature = 1e-300;
        foreach (var (row, value) in changed)
            curvature += prices[row] != 0 ? states[row].Stiffness * value * value : 0;
        var (weight, rise) = (Math.Min(most, gain / curvature), 0.0);
        foreach (var (row, value) in changed)
            rise += value * (states[row].PriceAt(states[row].Activity + (weight * value)) - prices[row]);
        if (rise > gain)
            weight *= gain / rise;

        foreach (var (row, value) in changed)
            prices[row] = states[row].PriceAt(states[row].Activity += weight * value);
        return weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Collect(int[] rows, int count)
    {
        foreach (var row in rows)
        {
            if (difference[row] != 0)
                (changes[count++], difference[row]) = ((row, difference[row]), 0);
        }

        return count;
    }

    private record struct State(double Stiffness, double Lower, double Upper, double MostPrice)
    {
        public double Centre { get; set; }

        public double Activity { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double PriceAt(double activity)
        {
            var price = double.MaxNative(0, Centre + (Stiffness * (activity - Upper))) + double.MinNative(0, Centre + (Stiffness * (activity - Lower)));
            return double.MaxNative(-MostPrice, double.MinNative(MostPrice, price));
        }
    }
}
