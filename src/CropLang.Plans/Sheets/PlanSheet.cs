using System.Globalization;
using System.Text.RegularExpressions;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Plans.Sheets;

/// <summary>
/// Reads a plan from a sheet. Columns are found by their headings, so a person may move them and add notes.
/// </summary>
internal sealed partial class PlanSheet(BoundModel model)
{
    public const string Stays = "...";

    public const string StatePrefix = "state ";

    private readonly SheetNames plots = new([.. model.Plots.Select(plot => plot.Name)]);
    private readonly SheetNames crops = new([.. model.Crops.Select(crop => crop.Name)]);
    private readonly SheetNames trees = new([.. model.Trees.Select(tree => tree.Name)]);
    private readonly SheetNames states = new([.. model.States.Select(state => state.Name)]);

    private int Periods => model.Calendar.Periods;

    public Plan Read(Sheet sheet)
    {
        var diagnostics = new DiagnosticBag();
        var shape = new TableShape
        {
            NameHeadings = ["plot", "field", "name"],
            IsValueHeading = heading => PeriodHeading().IsMatch(heading) || IsTree(heading) || IsState(heading),
            IsRowName = text => plots.Find(text) is not null,
        };
        var table = Table.In(sheet, shape, diagnostics);
        if (diagnostics.HasErrors)
            throw new ModelException(diagnostics.Sorted()[0]);

        var (periods, columns) = (PeriodColumns(table.Header), Enumerable.Range(1, table.Header.Count - 1).ToList());
        var treeColumns = columns.FindAll(i => IsTree(table.Header[i].Text));
        var stateColumns = columns.FindAll(i => IsState(table.Header[i].Text));
        PlotPlan PlotIn(IReadOnlyList<Cell> row)
        {
            var givenStates = stateColumns.FindAll(i => !row[i].IsEmpty);
            return new PlotPlan(plots.In(row[0]), Plantings([.. periods.Select(i => row[i])]))
            {
                Tree = treeColumns.Where(i => !row[i].IsEmpty).Select(i => trees.In(row[i])).FirstOrDefault(),
                States = givenStates.Count > 0 ? States(table.Header, row, givenStates) : null,
                Location = row[0].Location,
            };
        }

        return new Plan([.. table.Rows.Select(PlotIn)]);
    }

    [GeneratedRegex(
        @"^(?:period[ _]?)?([0-9]{1,9})(?:[.,]0+)?(?: *\(.*\))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PeriodHeading();

    private static bool IsTree(string heading) => LooseNames.Comparer.Equals(heading, "tree");

    private static bool IsState(string heading) =>
        heading.Length > StatePrefix.Length && LooseNames.Comparer.Equals(heading[..StatePrefix.Length], StatePrefix);

    // A spreadsheet turns three typed dots into an ellipsis.
    private static bool IsMark(Cell cell) => cell.Text is Stays or "…";

    private Dictionary<string, int> States(IReadOnlyList<Cell> header, IReadOnlyList<Cell> row, List<int> columns)
    {
        var values = new Dictionary<string, int>();
        foreach (var i in columns)
        {
            var name = states.In(header[i] with { Text = header[i].Text[StatePrefix.Length..] });
            var text = CellNumbers.AsKey(row[i]);
            if (!int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value))
            {
                var hint = "leave the cell empty if only one value comes back after a cycle";
                throw Table.Malformed(row[i].Location, $"the state '{name}' is no whole number here", hint);
            }

            if (!values.TryAdd(name, value))
                throw Table.Malformed(header[i].Location, $"the state '{name}' has two columns", "remove one");
        }

        return values;
    }

    // A column that went missing must not pass for a period of fallow.
    private int[] PeriodColumns(IReadOnlyList<Cell> header)
    {
        var columns = new int[Periods];
        for (var i = 1; i < header.Count; i++)
        {
            if (PeriodHeading().Match(header[i].Text) is not { Success: true } match)
                continue;
            var (number, at) = (int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture), header[i].Location);
            var period = Conversions.Whole(number, 1, Periods, "a period of this model", at);
            if (columns[period - 1] is > 0 and var earlier)
                throw new ModelException(NameErrors.Duplicate(at, $"period {period}", header[earlier].Location));
            columns[period - 1] = i;
        }

        if (Array.IndexOf(columns, 0) is >= 0 and var missing)
        {
            var hint = $"its header is 'plot' and the periods 1 to {Periods}";
            throw Table.Malformed(header[0].Location, $"this plan has no column for period {missing + 1}", hint);
        }

        return columns;
    }

    // After its first period, a planting may be shown by marks, by its name again, or not at all.
    private List<Planting> Plantings(Cell[] cells)
    {
        string?[] names = [.. cells.Select(cell => cell.IsEmpty || IsMark(cell) ? null : crops.In(cell))];
        string? NameBefore(int t) => names[(t + Periods - 1) % Periods];
        bool Begins(int t) => !IsMark(cells[t]) && (names[t] is null || names[t] != NameBefore(t));
        var origin = model.Calendar.IsCyclic ? Enumerable.Range(0, Periods).FirstOrDefault(Begins) : 0;

        var plantings = new List<Planting>();
        for (var step = 0; step < Periods; step++)
        {
            var t = (origin + step) % Periods;
            var at = cells[t].Location;
            if (IsMark(cells[t]))
            {
                var hint = "write a crop's name where it is sown; leave fallow periods empty";
                throw Table.Malformed(at, $"no crop is sown before this '{Stays}' in period {t + 1}", hint);
            }

            if (names[t] is not { } name)
                continue;

            var duration = model.FindCrop(name)?.Duration ?? 1;
            var later = Enumerable.Range(t + 1, Periods - step - 1).Select(next => next % Periods);
            bool Repeats(int next) => names[next] == name && NameBefore(next) == name;
            bool Continues(int next, int i) => IsMark(cells[next]) || (Repeats(next) && i + 1 < duration);
            var shown = 1 + later.TakeWhile(Continues).Count();
            var runsOffTheSheet = !model.Calendar.IsCyclic && t + shown == Periods && shown < duration;
            int? given = shown == 1 || runsOffTheSheet ? null : shown;
            if (name != Crop.FallowName)
                plantings.Add(new Planting(name, t + 1, given) { Location = at });
            step += shown - 1;
        }

        return [.. plantings.OrderBy(planting => planting.Start)];
    }
}
