using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Declares the kinds of tree and their zones, and finds the grids that they stand on.</summary>
internal sealed class TreeBinder(
    SourceSet sources, PlotBinder plots, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    private const int WidestPattern = 41;

    private readonly List<Tree> trees = [];
    private readonly List<string> zones = [];
    private IReadOnlyList<Grid>? grids;

    public IReadOnlyList<Tree> Trees => trees;

    public IReadOnlyList<string> Zones => zones;

    public IReadOnlyList<Grid> Grids => grids ??=
    [
        .. from series in sources.Statements.OfType<PlotSyntax>()
           where series.IsSeries && series.Block.Settings.Any(setting => setting.Name.Text == "grid")
           let cells = plots.Plots.Where(plot => plot.Location == series.Name.Location).ToList()
           where cells.Count > 0
           let columns = (int)cells[cells.Count - 1].Attributes["column"].Value.Number(new Place(binder.Farm))
           select new Grid(cells[0].Index, cells.Count / columns, columns),
    ];

    public void Declare(TreeSyntax syntax)
    {
        foreach (var name in syntax.Zones.Select(zone => zone.Name).Where(name => !zones.Contains(name.Text)))
        {
            var index = zones.Count;
            zones.Add(name.Text);
            symbols.Declare(name, NameKind.Zone, at => new ZoneName(at, name.Text, index), PlaceParts.Zones);
        }

        var settings = Settings.Of(syntax.Block, diagnostics);
        var attributes = settings.All
            .Where(setting => Settings.IsAttribute(NameKind.Tree, setting.Name.Text))
            .ToDictionary(setting => setting.Name.Text, Attribute);
        symbols.TreeAttributes.UnionWith(attributes.Keys);
        Tree? tree = null;
        var spread = new Deferred<TreeSpread>(
            syntax.Name.Location, $"the tree {syntax.Name.Text}", diagnostics, () => Spread(tree!, syntax, settings));
        tree = new Tree(trees.Count, syntax.Name.Text, syntax.Name.Location, attributes, spread);
        if (symbols.DeclareConstant(syntax.Name, NameKind.Tree, () => Value.Of(tree)))
            trees.Add(tree);
        if (symbols.Recorder is { } recorder)
            Record(syntax, recorder);
    }

    /// <summary>Binds whatever nothing has asked for yet, so that its errors are reported too.</summary>
    public void Complete()
    {
        foreach (var tree in trees)
        {
            diagnostics.Try(() => _ = tree.Spread);
            foreach (var attribute in tree.Attributes.Values)
                diagnostics.Try(() => _ = attribute.Value);
        }
    }

    private static void Record(TreeSyntax syntax, NameRecorder recorder)
    {
        recorder.ReadAttributes(new Symbol(NameKind.Tree, syntax.Name.Text), syntax.Block);
        foreach (var zone in syntax.Zones)
        {
            recorder.Declare(zone.Name, NameKind.Zone);
            recorder.Read(Scope.Constant, zone.Periods, zone.Pattern);
        }
    }

    private Deferred<Expression> Attribute(SettingSyntax setting) =>
        new(setting.Name.Location, $"the attribute '{setting.Name.Text}'", diagnostics, () =>
            binder.Bind(setting.Value!, Scope.OfSetting(NameKind.Tree, setting.Name.Text)));

    private TreeSpread Spread(Tree tree, TreeSyntax syntax, Settings settings)
    {
        var (where, clearance, patches) = (settings["where"], settings["clearance"], new List<ZonePatch>());
        IReadOnlyList<Offset> cleared = [];
        diagnostics.Try(() => cleared = clearance is null ? [] : Pattern(clearance.Value!));
        foreach (var zone in syntax.Zones)
            diagnostics.Try(() => patches.Add(Patch(zone)));

        var condition = where is null ? null : binder.Bind(where.Value!, Scope.Tree);
        if (Grids.Count == 0 && !symbols.IsExcused("grid"))
        {
            throw new ModelException(NameErrors.Missing(
                tree.Location, "trees stand on grid plots, and the model has none", "plots cell { grid 10 by 10 }"));
        }

        var sites = Grids
            .SelectMany(grid => plots.Plots.Skip(grid.First).Take(grid.Rows * grid.Columns))
            .Where(plot => condition is null || condition.Truth(new Place(binder.Farm) { Tree = tree, Plot = plot }));
        Location Line(SettingSyntax? setting) =>
            setting is null ? tree.Location : setting.Name.Location.Through(setting.Value!.Location);
        return new TreeSpread([.. sites], Line(where), cleared, Line(clearance), patches);
    }

    private ZonePatch Patch(ZoneSyntax zone)
    {
        var calendar = binder.Farm.Calendar;
        Value? periods = zone.Periods is null ? null : binder.Evaluate(zone.Periods);
        bool LastsIn(int period) => periods is not { } set || calendar.Contains(set, period, zone.Periods!.Location);
        bool[] lasts = [.. Enumerable.Range(1, calendar.Periods).Select(LastsIn)];
        return new ZonePatch(zones.IndexOf(zone.Name.Text), lasts, Pattern(zone.Pattern));
    }

    private Offset[] Pattern(ExpressionSyntax syntax)
    {
        const string Example = "write it like: [\".x.\", \"xTx\", \".x.\"]";
        var at = syntax.Location;
        var rows = binder.Texts(syntax, "a row of the pattern in quotes");
        if (rows.Length > WidestPattern || rows.Any(row => row.Length > WidestPattern))
        {
            const string Hint = "take larger cells";
            throw new ModelException(SizeErrors.TooLarge(at, "cells across a pattern", WidestPattern, Hint));
        }

        var marks = rows
            .SelectMany((row, south) => row.Select((mark, east) => (Mark: mark, At: new Offset(south, east))))
            .ToLookup(cell => cell.Mark, cell => cell.At);
        ModelException Malformed(string problem) => new(NameErrors.Malformed(at, problem, Example));
        if (marks.FirstOrDefault(mark => mark.Key is not ('x' or '.' or 'T')) is { } stray)
            throw Malformed($"a pattern is drawn with x, . and T, not with '{stray.Key}'");
        if (marks['T'].Count() != 1)
            throw Malformed("a pattern needs exactly one T, the tree");
        if (rows.Any(row => row.Length != rows[0].Length))
            throw Malformed("the rows of a pattern must have one length");

        var trunk = marks['T'].First();
        return [.. marks['x'].Select(cell => new Offset(cell.South - trunk.South, cell.East - trunk.East))];
    }
}
