using CropLang.Compiler.Semantics;
using static System.FormattableString;

namespace CropLang.Cli.Reports;

/// <summary>Numbers for people, the same in every locale.</summary>
internal static class Figures
{
    public static string Number(double? value) => value is { } number ? Numbers.Plain(number) : "none";

    /// <summary>A gap is rounded up, so that it never looks better than it is.</summary>
    public static string Percent(double? fraction)
    {
        if (fraction is not { } gap)
            return "none";

        // Rounding noise, here in hundredths of a percent, must not show as a gap. Adding zero turns -0 into 0.
        const double Noise = 1e-2;
        var hundredths = Math.Ceiling((gap * 1e4) - Noise);
        return Invariant($"{(hundredths / 100) + 0.0:0.##}%");
    }

    public static string Seconds(TimeSpan time) => Invariant($"{time.TotalSeconds:0.0} s");

    public static string Count(long count, string noun, string? plural = null) =>
        Invariant($"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");
}
