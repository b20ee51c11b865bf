using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Works out what is constant about each plot: its area, history, start states and neighbours.</summary>
internal sealed class PlotFactsBinder(PlotBinder plots, Symbols symbols, IFarm farm, DiagnosticBag diagnostics)
{
    private const int MaxPlotPeriods = 5_000_000;

    private double? farmArea;

    public double FarmArea(Location at)
    {
        if (farmArea is null && plots.Plots.Any(plot => plot.IsUnlimited))
        {
            const string Hint = "use land, or give the plots a count";
            throw new ModelException(NameErrors.Malformed(at, "there is no farm_area under 'count any'", Hint));
        }

        farmArea ??= plots.Plots.Sum(Area);
        return farmArea.Value;
    }

    public IReadOnlyList<PlotFacts> Bind(
        IEnumerable<AdjacentSyntax> adjacencies, IReadOnlyList<(State State, Expression? Start)> states)
    {
        foreach (var name in adjacencies.SelectMany(adjacency => adjacency.Neighbours.Prepend(adjacency.Plot)))
            symbols.Recorder?.UsePlot(name);

        var most = int.MaxValue;
        diagnostics.Try(() => most = MaxPlotPeriods / farm.Calendar.Periods);
        if (plots.Plots.Count > most)
        {
            const string Hint = "use fewer, larger plots, or longer periods";
            var firstTooMany = plots.Plots[most].Location;
            throw new ModelException(SizeErrors.TooLarge(firstTooMany, "plots times periods", MaxPlotPeriods, Hint));
        }

        foreach (var attribute in plots.Plots.SelectMany(plot => plot.Attributes.Values))
            diagnostics.Try(() => _ = attribute.Value);
        foreach (var series in plots.Plots.Where(plot => plot.IsUnlimited))
        {
            if (plots.Plots.FirstOrDefault(plot => series.Numbers(plot.Name)) is { } taken)
                diagnostics.Add(NameErrors.Duplicate(taken.Location, $"the plot '{taken.Name}'", series.Location));
        }

        var neighbours = Neighbours(adjacencies);
        var facts = new List<PlotFacts>();
        foreach (var plot in plots.Plots)
        {
            diagnostics.Try(() => facts.Add(new PlotFacts(
                Area(plot),
                History(plot),
                [.. states.Select(state => Start(plot, state.State, state.Start))],
                [.. neighbours[plot.Index].Select(index => plots.Plots[index])])));
        }

        return facts;
    }

    private double Area(Plot plot)
    {
        var expression = plot.Attributes["area"].Value;
        using var level = Nesting.Enter(expression.Location);
        var area = expression.Number(new Place(farm) { Plot = plot });
        if (area > 0)
            return area;
        throw new ModelException(ValueErrors.OutOfRange(
            expression.Location, $"the area of {plot.Name}", Numbers.Plain(area), "more than 0"));
    }

    private Crop[] History(Plot plot)
    {
        Crop[] history = [.. ListOf(plot, "history").Select(entry => entry.Value.AsCrop(farm, entry.At))];
        return farm.Calendar.IsCyclic ? [] : history;
    }

    private int Start(Plot plot, State state, Expression? start)
    {
        var expression = plot.Attributes.TryGetValue(state.Name, out var own) ? own.Value : start;
        if (expression is null || farm.Calendar.IsCyclic)
            return state.Low;
        var value = expression.Number(new Place(farm) { Plot = plot });
        return Conversions.Whole(value, state.Low, state.High, $"the start of '{state.Name}'", expression.Location);
    }

    private IEnumerable<(Value Value, Location At)> ListOf(Plot plot, string attribute) =>
        plot.Attributes.TryGetValue(attribute, out var list)
            ? list.Value.Evaluate(new Place(farm)).Flatten().Select(item => (item, list.Value.Location))
            : [];

    private SortedSet<int>[] Neighbours(IEnumerable<AdjacentSyntax> adjacencies)
    {
        SortedSet<int>[] neighbours = [.. plots.Plots.Select(_ => new SortedSet<int>())];
        void Join(Plot a, Plot b, Location at)
        {
            ModelException Malformed(string problem, string hint) => new(NameErrors.Malformed(at, problem, hint));
            if (a == b)
                throw Malformed($"'{a.Name}' cannot be its own neighbour", "remove it from the list");
            if (a.IsUnlimited || b.IsUnlimited)
                throw Malformed("plots under 'count any' have no neighbours", "give them a count");
            neighbours[a.Index].Add(b.Index);
            neighbours[b.Index].Add(a.Index);
        }

        foreach (var (a, b) in plots.GridEdges.Concat(plots.MapEdges))
            Join(a, b, a.Location);
        foreach (var plot in plots.Plots)
        {
            diagnostics.Try(() =>
            {
                foreach (var (name, at) in ListOf(plot, "neighbours"))
                    Join(plot, Named(name.Name ?? throw name.IsNot("a plot", at), at), at);
            });
        }

        foreach (var adjacency in adjacencies)
        {
            foreach (var other in adjacency.Neighbours)
                diagnostics.Try(() => Join(Named(adjacency.Plot), Named(other), other.Location));
        }

        return neighbours;
    }

    private Plot Named(NameSyntax name) => Named(name.Text, name.Location);

    private Plot Named(string name, Location at)
    {
        if ((plots.Find(name) ?? plots.Plots.FirstOrDefault(plot => plot.Numbers(name))) is { } found)
            return found;
        if (symbols.IsExcused(name))
            throw new AlreadyReportedException();
        throw new ModelException(NameErrors.UnknownMember(at, "plot", name, plots.Plots.Select(plot => plot.Name)));
    }
}
