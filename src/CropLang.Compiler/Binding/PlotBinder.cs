using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Declares plots: single ones, numbered series, grids, the rows of tables and the fields of maps.</summary>
internal sealed class PlotBinder(SourceSet sources, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    public const int MaxPlots = 250_000;

    private static readonly string[] Coordinates = ["row", "column"];

    private readonly List<Action> declarations = [];
    private readonly List<Plot> plots = [];
    private readonly Dictionary<string, Plot> byName = [];
    private readonly List<(Plot, Plot)> gridEdges = [];
    private readonly List<(Plot, Plot)> mapEdges = [];
    private Deferred<bool>? created;

    public IReadOnlyList<Plot> Plots => Created ? plots : throw new AlreadyReportedException();

    /// <summary>The pairs of grid plots that share a side.</summary>
    public IReadOnlyList<(Plot, Plot)> GridEdges => gridEdges;

    /// <summary>The pairs of plots that share a border on a map.</summary>
    public IReadOnlyList<(Plot, Plot)> MapEdges => mapEdges;

    // Every declaration is tried, so that all their errors are reported.
    private bool Created => created?.Value ?? true;

    /// <summary>Null also while the plots are being counted, when no name can mean one.</summary>
    public Plot? Find(string name) =>
        created is { IsRunning: false } && Plots.Count > 0 && byName.TryGetValue(name, out var plot) ? plot : null;

    public void Declare(PlotSyntax syntax)
    {
        var settings = Settings.Of(syntax.Block, diagnostics);
        var kind = syntax.IsSeries ? NameKind.Series : NameKind.Plot;
        var attributes = settings.All.Where(setting => Settings.IsAttribute(kind, setting.Name.Text)).ToList();
        symbols.PlotAttributes.UnionWith(attributes.Select(setting => setting.Name.Text));
        if (syntax.IsSeries && settings["grid"] is not null)
            symbols.PlotAttributes.UnionWith(Coordinates);
        if (symbols.Recorder is { } recorder)
        {
            // No name depends on the plots themselves, and making a large grid would hold up every completion.
            Record(syntax, kind, recorder);
            return;
        }

        Later(syntax.Name.Location, () =>
        {
            if (syntax.IsSeries)
                CreateSeries(syntax, settings, attributes);
            else
                Create(syntax.Name, isUnlimited: false, AttributesOf(attributes));
        });
    }

    public void Declare(PlotFileSyntax syntax, IEnumerable<string> states)
    {
        if (PlotFile.Read(syntax.Path, states, sources, symbols.Recorder, diagnostics) is not { } file)
            return;
        symbols.PlotAttributes.UnionWith(file.Columns);
        Later(syntax.Path.Location, () =>
        {
            CheckRoomFor(file.Count, syntax.Path.Location);
            var made = new List<Plot?>();
            foreach (var (name, settings, outline) in file.Plots(binder.Farm))
            {
                Plot? plot = null;
                diagnostics.Try(() => plot = Create(name, isUnlimited: false, AttributesOf(settings), outline));
                made.Add(plot);
            }

            if (!made.Contains(null))
                mapEdges.AddRange(file.Borders.Select(pair => (made[pair.Item1]!, made[pair.Item2]!)));
        });
    }

    private static void Record(PlotSyntax syntax, NameKind kind, NameRecorder recorder)
    {
        recorder.Declare(syntax.Name, kind);
        foreach (var setting in syntax.IsSeries ? syntax.Block.Settings : [])
        {
            if (setting is { Name.Text: "count", Value: NameSyntax { Text: "any" } any })
                recorder.Use(any, NameKind.Setting);
            foreach (var coordinate in setting.Name.Text == "grid" ? Coordinates : [])
                recorder.Index.AddAttribute(coordinate, NameKind.Plot);
        }

        recorder.ReadAttributes(new Symbol(kind, syntax.Name.Text), syntax.Block);
    }

    private void CheckRoomFor(long more, Location at)
    {
        if (plots.Count + more > MaxPlots)
            throw new ModelException(SizeErrors.TooLarge(at, "plots", MaxPlots, "use fewer, larger plots"));
    }

    private void Later(Location at, Action declaration)
    {
        declarations.Add(declaration);
        created ??= new Deferred<bool>(at, "the number of plots", diagnostics, TryEveryDeclaration);
    }

    private bool TryEveryDeclaration() => declarations.Count(diagnostics.Try) == declarations.Count;

    private void CreateSeries(PlotSyntax syntax, Settings settings, List<SettingSyntax> given)
    {
        var (count, grid, at) = (settings["count"], settings["grid"], syntax.Name.Location);
        if (count is null && grid is null && syntax.Block.Broken.Count > 0)
            throw new AlreadyReportedException();
        if ((count is null) == (grid is null) || grid is { By: null })
        {
            throw new ModelException(NameErrors.Malformed(
                at,
                $"the plots '{syntax.Name.Text}' need either a count or a grid",
                "write one of: count 4, count any, grid 2 by 3"));
        }

        var isUnlimited = count?.Value is NameSyntax { Text: "any" };
        var (rows, columns) = (1, 1);
        if (grid is not null)
        {
            columns = binder.Whole(grid.By!, 1, int.MaxValue, "the number of columns");
            rows = binder.Whole(grid.Value!, 1, int.MaxValue, "the number of rows");
        }
        else if (!isUnlimited)
        {
            rows = binder.Whole(count!.Value!, 0, int.MaxValue, "the count");
        }

        var sizeLine = (grid ?? count)!.Name.Location.Through(grid?.By!.Location ?? count!.Value!.Location);
        CheckRoomFor((long)rows * columns, sizeLine);
        var size = rows * columns;

        int? listLength = isUnlimited ? null : size;
        var spread = given.ToDictionary(setting => setting.Name.Text, setting => Spread(setting, listLength));
        for (var i = 0; i < size; i++)
        {
            var attributes = spread.ToDictionary(pair => pair.Key, pair => pair.Value(i));
            if (grid is not null)
            {
                attributes["row"] = Fixed(at, (i / columns) + 1);
                attributes["column"] = Fixed(at, (i % columns) + 1);
            }

            var name = isUnlimited ? syntax.Name.Text : $"{syntax.Name.Text}{i + 1}";
            var plot = Create(new NameSyntax(at, name), isUnlimited, attributes);
            if (grid is not null && i % columns > 0)
                gridEdges.Add((plots[plot.Index - 1], plot));
            if (grid is not null && i >= columns)
                gridEdges.Add((plots[plot.Index - columns], plot));
        }
    }

    // A list gives one value a plot; for history, a list of lists does.
    private Func<int, Deferred<Expression>> Spread(SettingSyntax setting, int? count)
    {
        var (name, at) = (setting.Name.Text, setting.Value!.Location);
        var what = $"the attribute '{name}'";
        var whole = Attribute(setting);
        var values = new Deferred<IReadOnlyList<Expression>?>(at, what, diagnostics, () =>
        {
            var items = ItemsOf(whole.Value);
            if (items is null || (name == "history" && !items.Any(item => ItemsOf(item) is not null)))
                return null;
            if (items.Count == count)
                return items;
            var wanted = count is null ? "any number of" : $"{count}";
            var problem = $"this list has {items.Count} values for {wanted} plots";
            throw new ModelException(NameErrors.Malformed(at, problem, "give one value for each plot, or one for all"));
        });
        return i => new(setting.Name.Location, what, diagnostics, () => values.Value?[i] ?? whole.Value);
    }

    private static IReadOnlyList<Expression>? ItemsOf(Expression expression) => expression switch
    {
        ListOf list => list.Operands,
        Constant { Value.Kind: ValueKind.List } list =>
            [.. list.Value.Items.Select(item => new Constant(list.Location, item))],
        _ => null,
    };

    private Dictionary<string, Deferred<Expression>> AttributesOf(IEnumerable<SettingSyntax> settings) =>
        settings.ToDictionary(setting => setting.Name.Text, Attribute);

    private Deferred<Expression> Attribute(SettingSyntax setting)
    {
        var name = setting.Name.Text;
        var scope = Scope.OfSetting(NameKind.Plot, name);
        var what = $"the attribute '{name}'";
        return new(setting.Name.Location, what, diagnostics, () => binder.Bind(setting.Value!, scope));
    }

    private Deferred<Expression> Fixed(Location at, double number) =>
        new(at, "a number", diagnostics, () => new Constant(at, Value.Of(number)));

    private Plot Create(
        NameSyntax name,
        bool isUnlimited,
        Dictionary<string, Deferred<Expression>> attributes,
        FieldOutline? outline = null)
    {
        if (!attributes.ContainsKey("area"))
            attributes["area"] = Fixed(name.Location, 1);
        var plot = new Plot(plots.Count, name.Text, name.Location, isUnlimited, attributes) { Outline = outline };
        if (byName.TryGetValue(plot.Name, out var first))
            throw new ModelException(NameErrors.Duplicate(name.Location, $"the plot '{name.Text}'", first.Location));
        byName.Add(plot.Name, plot);
        plots.Add(plot);
        return plot;
    }
}
