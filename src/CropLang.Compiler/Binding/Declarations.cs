using System.Text.RegularExpressions;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>A table whose rows declare crops or plots, with its columns named as the model names them.</summary>
internal sealed class Declarations
{
    // A total may miss the sum of its column by this share, since a sheet's figures are often rounded.
    private const double TotalTolerance = 0.005;

    private const string NameThenUnit = @"^(.+?) *[(\[]([^()\[\]%]+)[)\]]$";

    /// <summary>Columns whose cells are not plain values.</summary>
    private static readonly string[] Written = ["history", "neighbours", "sow"];

    private static readonly string[] TotalRows =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "somme", "totale", "totaal", "suma", "soma"];

    private readonly Table table;
    private readonly IReadOnlyList<Cell> headings;
    private readonly CellNumbers numbers;
    private readonly DiagnosticBag diagnostics;

    /// <summary>
    /// <paramref name="builtIn"/> are the columns that have a meaning even if the model never names them.
    /// </summary>
    public Declarations(Table saved, IReadOnlyList<string> builtIn, Vocabulary vocabulary, DiagnosticBag diagnostics)
    {
        (headings, this.diagnostics) = (saved.Header, diagnostics);
        Cell Renamed(Cell heading) => heading with { Text = Meaning(heading.Text, builtIn, vocabulary) };
        table = saved with { Header = [.. saved.Header.Take(1), .. saved.Header.Skip(1).Select(Renamed)] };
        if (Columns.GroupBy(column => column.Text).FirstOrDefault(group => group.Count() > 1) is { } alike)
        {
            throw new ModelException(
                NameErrors.Duplicate(alike.Last().Location, $"the column '{alike.Key}'", alike.First().Location));
        }

        numbers = new CellNumbers(table, Written);
        Rows = EndsInTotals() ? [.. table.Rows.Take(table.Rows.Count - 1)] : table.Rows;
        bool IsChecked(string name) =>
            name == "yield" || (!builtIn.Contains(name) && vocabulary.Attributes(name).Any());
        foreach (var i in Enumerable.Range(0, table.Header.Count).Skip(1).Where(i => IsChecked(table.Header[i].Text)))
        {
            CheckSpelling(i, vocabulary);
            foreach (var row in Rows.Where(row => !row[i].IsEmpty))
                CellNumbers.WarnIfSpoilt(row[i], vocabulary.Texts, diagnostics);
        }
    }

    /// <summary>The columns after the first.</summary>
    public IEnumerable<Cell> Columns => table.Header.Skip(1);

    public IReadOnlyList<IReadOnlyList<Cell>> Rows { get; }

    /// <summary>The unit in brackets that ends a column's heading, as in "Duration (days)", or null.</summary>
    public string? UnitOf(string column) => headings
        .Where((_, i) => i > 0 && table.Header[i].Text == column)
        .Select(heading => Split(heading.Text).Unit)
        .FirstOrDefault();

    /// <summary>
    /// The cells of a row that are not empty. <paramref name="special"/> reads those that are more than a number or
    /// text.
    /// </summary>
    public Settings SettingsOf(IReadOnlyList<Cell> row, Func<string, Cell, ExpressionSyntax?> special)
    {
        var settings = new List<SettingSyntax>();
        foreach (var i in Enumerable.Range(1, row.Count - 1).Where(i => !row[i].IsEmpty))
        {
            var (column, cell) = (table.Header[i].Text, row[i]);
            diagnostics.Try(() =>
            {
                var value = special(column, cell) ?? Literal(cell, i);
                settings.Add(new SettingSyntax(new NameSyntax(cell.Location, column), value));
            });
        }

        return Settings.Of(settings);
    }

    // "Share (%)" keeps its unit, and so matches nothing: its 40 may mean 40 or 0.4.
    private static (string Name, string? Unit) Split(string heading) =>
        heading is [.., ')' or ']'] && Regex.Match(heading, NameThenUnit) is { Success: true } match
            ? (match.Groups[1].Value, match.Groups[2].Value)
            : (heading, null);

    // "Neighbors" is a spelling of "neighbours".
    private static bool Spells(string name, string known) =>
        LooseNames.Comparer.Equals(known, name) || LooseNames.Comparer.Equals(known.Replace("ours", "ors"), name);

    private string Meaning(string heading, IReadOnlyList<string> builtIn, Vocabulary vocabulary)
    {
        // "Area" is the area even if the model spells it so too: as one more attribute, it would leave every plot at 1.
        var isReserved = Written.Concat(["area", "duration"]).Contains(heading, LooseNames.Comparer);
        if (builtIn.Contains(heading) || (vocabulary.Attributes(heading).Contains(heading) && !isReserved))
            return heading;
        var meanings =
            from name in new[] { heading, Split(heading).Name }
            from meant in builtIn.Where(known => Spells(name, known)).Concat(vocabulary.Attributes(name))
            where headings.Skip(1).All(other => other.Text != meant)
            select meant;
        return meanings.FirstOrDefault() ?? heading;
    }

    private ExpressionSyntax Literal(Cell cell, int column) =>
        numbers.ValueOf(cell, column) is { Kind: ValueKind.Number } number
            ? new NumberSyntax(cell.Location, number.Number)
            : new TextSyntax(cell.Location, cell.Text);

    private bool EndsInTotals()
    {
        if (table.Rows is not [_, .., var last] || !TotalRows.Contains(last[0].Text.TrimEnd(':'), LooseNames.Comparer))
            return false;

        // The sum of the whole column counts a total twice.
        double ColumnSum(int i) => table.Rows.Sum(row => numbers.ValueOf(row[i], i).Number);
        bool AddsUp(int i) => numbers.ValueOf(last[i], i) is { Kind: ValueKind.Number, Number: not 0 and var total }
            && Math.Abs(ColumnSum(i) - (2 * total)) <= TotalTolerance * Math.Abs(total);
        if (Enumerable.Range(1, last.Count - 1).Any(i => !Written.Contains(table.Header[i].Text) && AddsUp(i)))
            return true;
        var problem = $"'{last[0].Text}' is read like any other row, since it is not the sum of those above";
        diagnostics.Add(FileErrors.Doubtful(last[0].Location, problem, "if it holds totals, begin it with #"));
        return false;
    }

    // Text is compared exactly, so a rule on "clay" would pass over a field of "Clay" without a word.
    private void CheckSpelling(int column, Vocabulary vocabulary)
    {
        var seen = new Dictionary<string, string>(LooseNames.Comparer);
        foreach (var cell in Rows.Select(row => row[column]).Where(cell => cell.Text.Any(char.IsLetter)))
        {
            var key = new string([.. cell.Text.TrimEnd('.').Select(CellNumbers.Plain)]);
            if (!seen.TryGetValue(key, out var first))
            {
                first = cell.Text;
                seen[key] = first;
            }

            var spellings = vocabulary.Texts(cell.Text).Concat(vocabulary.Texts(key)).DefaultIfEmpty(first).ToList();
            if (!spellings.Contains(cell.Text))
            {
                diagnostics.Add(FileErrors.Doubtful(
                    cell.Location,
                    $"the {table.Header[column].Text} \"{cell.Text}\" is not the same as \"{spellings[0]}\"",
                    "text must match exactly; spell the two alike"));
            }
        }
    }
}
