using System.Globalization;
using System.Net;
using System.Text;

namespace CropLang.Plans.Page;

/// <summary>
/// HTML under construction. Whatever is interpolated into it is escaped, so a user's text cannot become markup by
/// oversight.
/// </summary>
internal sealed class Markup : IFormatProvider, ICustomFormatter
{
    private readonly StringBuilder html = new();

    /// <summary>For our own styles and scripts, and for JSON that has escaped its angle brackets.</summary>
    public static Markup Trusted(string html)
    {
        var markup = new Markup();
        markup.html.Append(html);
        return markup;
    }

    /// <summary>A quantity for people, with thousands marked and no more decimals than matter.</summary>
    public static string Amount(double value)
    {
        var decimals = Math.Abs(value) switch { < 0.1 => 5, < 1 => 3, < 10_000 => 2, _ => 1 };

        // Adding zero drops the sign of a negative zero.
        return (Math.Round(value, decimals) + 0.0).ToString("#,0.#####", CultureInfo.InvariantCulture);
    }

    public void Add(FormattableString template) => html.Append(template.ToString(this)).Append('\n');

    public override string ToString() => html.ToString();

    object? IFormatProvider.GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) => arg switch
    {
        Markup markup => markup.ToString(),
        double number => number.ToString(format ?? "0.#", CultureInfo.InvariantCulture),
        _ => WebUtility.HtmlEncode(Diagnostic.Printable(Convert.ToString(arg, CultureInfo.InvariantCulture) ?? "")),
    };
}
