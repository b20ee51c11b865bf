using CropLang.Compiler.Semantics;

namespace CropLang.Solver.Numerics;

/// <summary>
/// A computed lower bound on a cost, with the most by which rounding may have lifted it. Nothing else can close a
/// part of the search or prove a plan, and only by its <see cref="Safe"/> value.
/// </summary>
internal readonly record struct Bound
{
    private Bound(double value, double error)
    {
        Value = value;
        Error = error;
    }

    /// <summary>Says nothing.</summary>
    public static Bound None { get; } = Exact(double.NegativeInfinity);

    /// <summary>Says that there is no plan.</summary>
    public static Bound Infeasible { get; } = Exact(double.PositiveInfinity);

    public double Value { get; }

    public double Error { get; }

    /// <summary>No plan costs less.</summary>
    public double Safe => Value - Error;

    public bool IsInfeasible => double.IsPositiveInfinity(Value);

    public static Bound Exact(double value) => new(value, 0);

    /// <summary>A value that is no number, or an error without end, leaves no bound.</summary>
    public static Bound Within(double value, double error)
    {
        if (double.IsInfinity(value))
            return Exact(value);
        return double.IsNaN(value) || !double.IsFinite(error) ? None : new Bound(value, error);
    }

    public static Bound Of(ExactSum sum) => Within(sum.Value, Tolerances.OfSum(0) * sum.Size);

    public static Bound Min(Bound one, Bound other) => one.Safe <= other.Safe ? one : other;

    public static Bound Max(Bound one, Bound other) => one.Safe >= other.Safe ? one : other;

    /// <summary>Bounds two costs together. If either part has no plan, neither has the whole.</summary>
    public static Bound operator +(Bound one, Bound other)
    {
        if (one.IsInfeasible || other.IsInfeasible)
            return Infeasible;
        var sum = one.Value + other.Value;
        return Within(sum, one.Error + other.Error + (Tolerances.OfSum(0) * Math.Abs(sum)));
    }

    /// <summary>The factor is positive.</summary>
    public static Bound operator *(double factor, Bound bound) =>
        Within(factor * bound.Value, factor * (bound.Error + (Tolerances.OfSum(0) * Math.Abs(bound.Value))));

    /// <summary>The same value, with one more source of error.</summary>
    public Bound Blurred(double error) => Within(Value, Error + error);
}
