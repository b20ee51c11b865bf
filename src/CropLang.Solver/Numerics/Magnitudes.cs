namespace CropLang.Solver.Numerics;

/// <summary>The sizes of the least and the greatest of some numbers, leaving out 0 and infinity.</summary>
internal readonly record struct Magnitudes(double Smallest, double Largest)
{
    // No scale is a higher power of two, so that the product of two is still finite.
    private const int MostDoublings = 500;

    public static Magnitudes Ones => new(1, 1);

    public bool IsEmpty => Largest == 0;

    public static Magnitudes Of(IEnumerable<double> numbers) =>
        numbers.Aggregate(default(Magnitudes), (sizes, number) => sizes.With(number));

    public Magnitudes With(double number)
    {
        var size = Math.Abs(number);
        if (size == 0 || !double.IsFinite(size))
            return this;
        return new Magnitudes(IsEmpty ? size : Math.Min(Smallest, size), Math.Max(Largest, size));
    }

    /// <summary>
    /// The power of two nearest to 1 that brings the numbers between two limits. Where they do not fit, the upper
    /// limit holds. Multiplying by it is exact.
    /// </summary>
    public double ScaleInto(double least, double most)
    {
        if (IsEmpty)
            return 1;
        var up = Math.Clamp(Math.ILogB(least) - Math.ILogB(Smallest), 0, MostDoublings);
        return Math.ScaleB(1, Math.Min(up, Math.ILogB(most) - Math.ILogB(Largest)));
    }
}
