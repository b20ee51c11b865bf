using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Compact;

/// <summary>
/// A model without states, lowered again with its <c>include</c> rules as rows, Mauri's (3), and its <c>wait</c> rules
/// as conflicts, his (5). Its graphs then have one move for each crop and start.
/// </summary>
internal sealed class FlatModel
{
    private readonly Dictionary<int, int> classOfPlot;

    /// <exception cref="UnfitMethodException">The model has no such form.</exception>
    public FlatModel(BoundModel model, CancellationToken cancellation)
    {
        if (Obstacle(model) is { } obstacle)
            throw new UnfitMethodException($"the planting formulation {obstacle}; use the flow formulation");

        var diagnostics = new DiagnosticBag();
        Lowered = Lowerer.Lower(model, new LoweringOptions(PlacementPolicy.Master), diagnostics, cancellation)
            ?? throw new UnfitMethodException(
                "the planting formulation also evaluates plantings that the rules never allow, and one fails: "
                + diagnostics.Sorted()[0].Message);
        Rest = model.Rules.OfType<IncludeFallowRule>().Select(rule => rule.Periods).DefaultIfEmpty().Max();
        classOfPlot =
            Lowered.Classes.SelectMany((alike, c) => alike.Plots.Select(plot => (plot.Index, c))).ToDictionary();
    }

    public LoweredModel Lowered { get; }

    /// <summary>The length of the required fallow, or 0.</summary>
    public int Rest { get; }

    /// <summary>Why a model has no such program, or null if it has.</summary>
    public static string? Obstacle(BoundModel model)
    {
        if (model.Plots.Any(plot => plot.IsUnlimited))
            return "needs a fixed number of plots, and this model has 'count any'";
        if (model.Trees.Count > 0)
            return "has no trees";
        if (model.Preferences.OfType<IncludeFallowRule>().Any())
            return "has no states, and 'prefer include fallow' needs one";
        if (model.States.Count > 0)
            return $"has no states, and this model has the state '{model.States[0].Name}'";
        var readings = new ModelReadings(model);
        if (readings.AlikePrevious.Concat(readings.AlikePrecrop).Any(first => first > 0))
            return "has no states, and this model reads 'previous' or 'precrop'";
        return null;
    }

    /// <summary>
    /// A problem on some single plots of the model, with its own costs, rows and conflicts, in this form. The rules that
    /// its graphs hold come after its own rows and conflicts.
    /// </summary>
    public LoweredModel FormOf(Problem part)
    {
        List<int> classes = [.. part.Classes.Select(plots => classOfPlot[plots.Plots[0].Index])];
        List<int> includes = [.. classes.SelectMany(c => Lowered.Classes[c].Terms.Rows).Distinct().Where(IsInclude)];
        var channels = part.Model.Channels.Count;
        Conflict Renumbered(Conflict wait) =>
            wait with { Occupants = [.. wait.Occupants.Select(own => own with { Channel = channels + own.Channel })] };
        PlotClass Flat(PlotClass own, int c) => Flattened(own, Lowered.Classes[c], part.Rows.Length, includes);
        return part.Model with
        {
            Classes = [.. part.Classes.Zip(classes, Flat)],
            Rows = [.. part.Rows, .. includes.Select(row => Lowered.Rows[row])],
            Channels = [.. part.Model.Channels, .. Lowered.Channels],
            Conflicts = [.. part.Model.Conflicts, .. Subproblem.WaitsOf(Lowered, classes).Select(Renumbered)],
        };
    }

    // Where a preference gives a planting several moves, it takes the cheapest, which can only lower a bound.
    private static PlotClass Flattened(PlotClass own, PlotClass flat, int firstInclude, List<int> includes)
    {
        WorkClock.Spend(Effort.Item * (own.Terms.Rows.Length + (4 * own.Costs.Length)));
        var alike = Enumerable.Range(0, own.Use).ToLookup(m => (own.Graph.Moves[m].Crop, own.Graph.Moves[m].Start));
        var costs = new double[flat.Costs.Length];
        var terms = new List<MatrixEntry>();
        for (var move = 0; move < costs.Length; move++)
        {
            var sources =
                move == flat.Use ? [own.Use] : alike[(flat.Graph.Moves[move].Crop, flat.Graph.Moves[move].Start)];
            var allowed = sources.Where(_ => double.IsFinite(flat.Costs[move]));
            costs[move] = allowed.Select(source => own.Costs[source]).Append(double.PositiveInfinity).Min();
            terms.AddRange(sources.Take(1).SelectMany(own.Terms.Column).Select(term => term with { Column = move }));
            foreach (var term in flat.Terms.Column(move).Where(term => includes.Contains(term.Row)))
                terms.Add(term with { Row = firstInclude + includes.IndexOf(term.Row) });
        }

        return flat with { Plots = own.Plots, Count = 1, Costs = costs, Terms = SparseMatrix.Of(terms, costs.Length) };
    }

    private bool IsInclude(int row) => Lowered.Rows[row].Rule is IncludeRule { IsSoft: false };
}
