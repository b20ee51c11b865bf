using System.Globalization;

namespace CropLang.Compiler.Semantics;

/// <summary>Numbers as text, the same in every locale, and the tolerance of the language.</summary>
internal static class Numbers
{
    /// <summary>How far a <c>require</c> may be missed.</summary>
    public const double RowTolerance = 1e-6;

    /// <summary>Two numbers that differ by this share of their size are equal.</summary>
    public const double EqualWithin = 1e-12;

    /// <summary>The share of its size by which a few steps of arithmetic can move a number.</summary>
    public const double Rounding = 1e-15;

    /// <summary>
    /// Absorbs the rounding of binary fractions: <c>0.1 * 30</c> is 3 periods, and <c>0.1 + 0.2 is 0.3</c>.
    /// </summary>
    public const double Epsilon = 1e-9;

    public static bool IsFinite(double number) => !double.IsNaN(number) && !double.IsInfinity(number);

    /// <summary>Text that reads back as the same number.</summary>
    public static string Exact(double number) => (number + 0.0).ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Text for people: no exponent, and no trailing noise.</summary>
    public static string Plain(double number) =>
        (Math.Round(number, 6) + 0.0).ToString("0.######", CultureInfo.InvariantCulture);

    /// <summary>Negative, zero or positive; numbers that differ only by rounding are equal.</summary>
    public static int Compare(double a, double b) =>
        Math.Abs(a - b) <= EqualWithin * Math.Max(Math.Abs(a), Math.Abs(b)) ? 0 : a.CompareTo(b);
}
