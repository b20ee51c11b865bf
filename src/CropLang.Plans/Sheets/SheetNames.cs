using System.Text.RegularExpressions;
using CropLang.Compiler.Data;

namespace CropLang.Plans.Sheets;

/// <summary>Carries the names of crops, plots or trees through a spreadsheet and back.</summary>
internal sealed partial class SheetNames(IReadOnlyList<string> known)
{
    private readonly ILookup<string, string> exactly = known.ToLookup(Cell.Clean);
    private readonly ILookup<string, string> loosely = known.ToLookup(Cell.Clean, LooseNames.Comparer);

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running a name as a formula, or rewriting it as a number or a date.
    /// </summary>
    public static string Protect(string name)
    {
        var text = Cell.Clean(name);
        return Fragile().IsMatch(text) ? "'" + text : text;
    }

    /// <summary>
    /// The name in a cell, with or without its apostrophe, and in any letter case that fits only one. An unknown one is
    /// left to the verifier.
    /// </summary>
    public string In(Cell cell)
    {
        var text = cell.Text is ['\'', _, ..] ? cell.Text[1..] : cell.Text;
        return Find(text) ?? Find(cell.Text) ?? text;
    }

    public string? Find(string text) =>
        exactly[text].FirstOrDefault() ?? (loosely[text].ToList() is [var only] ? only : null);

    [GeneratedRegex(
        @"^(?![1-9][0-9]{0,8}$)"
            + @"([^\p{L}_]|(true|false)$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ ./-]?[0-9])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Fragile();
}
