using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering;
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
    // What a unit of violation in every period adds to the prices, in all, as a multiple of the plots' stake.
    private const double Stiffness = 2;

    // Keeps a Newton step from dividing by 0.
    private const double LeastCurvature = 1e-300;

    private readonly Problem problem;
    private readonly State[] states;

    // Positive where the upper side binds.
    private readonly double[] prices;

    // While weight moves from one pattern to another: the difference of their terms.
    private readonly double[] difference;
    private readonly (int Row, double Value)[] changes;

    /// <param name="problem">The problem.</param>
    /// <param name="stiffening">By row of the model: how many times stiffer than usual it is.</param>
    public PenalisedRows(Problem problem, Func<int, double> stiffening)
    {
        this.problem = problem;
        var typical = Stakes.Typical(problem);
        var periods = problem.Model.Periods;
        State OfRow(double scale, int row)
        {
            var stiffness = stiffening(row) * Stiffness * typical / (scale * scale * periods);
            return new State(stiffness, problem.Lower[row], problem.Upper[row], problem.Slopes[row]);
        }

        State OfConflict(Conflict conflict)
        {
            var stake = Math.Max(Stakes.LeastShare * typical, Stakes.Of(conflict, problem));
            return new State(Stiffness * stake / periods, double.NegativeInfinity, 1, double.PositiveInfinity);
        }

        states =
        [
            .. problem.RowScales.Select(OfRow),
            .. problem.Model.Conflicts.SelectMany(conflict => Enumerable.Repeat(OfConflict(conflict), periods)),
        ];
        prices = new double[states.Length];
        difference = new double[states.Length];
        changes = new (int, double)[states.Length];
    }

    public Pattern PatternOf(Column column)
    {
        var terms = column.Rotation.Moves.SelectMany(problem.Classes[column.Class].Terms.Column).ToList();
        WorkClock.Spend(Effort.Item * (terms.Count + column.Rotation.Moves.Length));
        var taken = problem.Conflicts.LoadOf(column);
        var rows = new int[terms.Count + taken.Count];
        var values = new double[rows.Length];
        for (var k = 0; k < rows.Length; k++)
        {
            var isTerm = k < terms.Count;
            rows[k] = isTerm ? terms[k].Row : problem.Rows.Length + taken[k - terms.Count];
            values[k] = isTerm ? terms[k].Value : 1;
        }

        return new Pattern(column, problem.CostOf(column), rows, values);
    }

    /// <summary>Starts from a centre and an empty mixture.</summary>
    public void Reset(Multipliers centre)
    {
        for (var row = 0; row < states.Length; row++)
        {
            prices[row] = row < centre.Rows.Length ? -centre.Rows[row] : centre.Conflicts[row - centre.Rows.Length];
            states[row].Centre = prices[row];
            states[row].Activity = 0;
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
        var rows = pattern.Rows;
        var values = pattern.Values;

        // Two sums take turns, so that an addition need not wait for the one before.
        var sum = pattern.Cost;
        var otherSum = 0.0;
        for (var k = 0; k < rows.Length; k++)
        {
            sum += prices[rows[k]] * values[k];
            (sum, otherSum) = (otherSum, sum);
        }

        return sum + otherSum;
    }

    /// <summary>Moves weight to a cheaper pattern until the two cost about the same, and tells how much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Shift(Pattern from, Pattern to, double gain, double most)
    {
        for (var k = 0; k < to.Rows.Length; k++)
            difference[to.Rows[k]] += to.Values[k];
        for (var k = 0; k < from.Rows.Length; k++)
            difference[from.Rows[k]] -= from.Values[k];
        var count = Collect(to.Rows, 0);
        count = Collect(from.Rows, count);
        var changed = changes.AsSpan(0, count);

        // A Newton step on the rows that have a price, and one secant back if others begin to bind on the way.
        var curvature = LeastCurvature;
        foreach (var (row, value) in changed)
            curvature += prices[row] != 0 ? states[row].Stiffness * value * value : 0;
        var weight = Math.Min(most, gain / curvature);
        var rise = 0.0;
        foreach (var (row, value) in changed)
            rise += value * (states[row].PriceAt(states[row].Activity + (weight * value)) - prices[row]);
        if (rise > gain)
            weight *= gain / rise;

        foreach (var (row, value) in changed)
        {
            ref var state = ref states[row];
            state.Activity += weight * value;
            prices[row] = state.PriceAt(state.Activity);
        }

        return weight;
    }

    // Moves the differences in some rows to the end of the changes, and gives their new count.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Collect(int[] rows, int count)
    {
        foreach (var row in rows)
        {
            if (difference[row] == 0)
                continue;
            changes[count] = (row, difference[row]);
            count++;
            difference[row] = 0;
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
            var ofUpper = double.MaxNative(0, Centre + (Stiffness * (activity - Upper)));
            var ofLower = double.MinNative(0, Centre + (Stiffness * (activity - Lower)));
            return double.MaxNative(-MostPrice, double.MinNative(MostPrice, ofUpper + ofLower));
        }
    }
}
