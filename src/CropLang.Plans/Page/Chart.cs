namespace CropLang.Plans.Page;

/// <summary>The frame of a small SVG chart: its scales, and the lines and labels of its value axis.</summary>
internal sealed class Chart(double low, double high)
{
    public const double Right = 350;
    public const double Bottom = 122;

    private const double Top = 8;

    /// <summary>Round values within the range, two to five of them.</summary>
    public IReadOnlyList<double> Ticks { get; } = TicksIn(low, high);

    public double Left => 10 + (6.5 * Ticks.Select(tick => Markup.Amount(tick).Length).DefaultIfEmpty().Max());

    public static IReadOnlyList<double> TicksIn(double low, double high)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 2)));
        var step = power * ((high - low) / power) switch { >= 10 => 5, >= 5 => 2, _ => 1 };
        var first = Math.Ceiling(low / step);
        return [.. Enumerable.Range(0, 6).Select(i => (first + i) * step).Where(tick => tick <= high)];
    }

    /// <summary><paramref name="share"/> runs from 0 at the left to 1 at the right.</summary>
    public double X(double share) => Left + (share * (Right - Left));

    public double Y(double value) => Bottom - ((Math.Clamp(value, low, high) - low) / (high - low) * (Bottom - Top));

    /// <summary>Begins the SVG element.</summary>
    public void Open(Markup page, string description)
    {
        var (width, height) = (Right + 14, Bottom + 18);
        page.Add($"""<svg class="chart" viewBox="0 0 {width} {height}" role="img" aria-label="{description}">""");
        foreach (var tick in Ticks)
        {
            var (y, label) = (Y(tick), Markup.Amount(tick));
            page.Add($"""
                <path class="axis" d="M{Left} {y}H{Right}"/><text x="{Left - 4}" y="{y + 4}" text-anchor="end">{label}</text>
                """);
        }
    }

    public void Label(Markup page, double share, string text) =>
        page.Add($"""<text x="{X(share)}" y="{Bottom + 14}" text-anchor="middle">{text}</text>""");
}
