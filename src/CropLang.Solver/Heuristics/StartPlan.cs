using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Graphs;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>Reads a saved plan as columns: for each plot, the rotation that agrees with it in most periods.</summary>
internal static class StartPlan
{
    // For each period of a planting. One of the plan outweighs the others that it takes to make it fit the rules.
    private const int PriceOfKept = -2;
    private const int PriceOfAdded = 1;

    // A state that differs only decides between rotations with the same plantings.
    private const double PriceOfState = 0.01;

    public static Proposal Read(Job job, BoundModel model, Plan plan)
    {
        var problem = job.Problem;
        var pricer = job.NewPricer();
        var given = plan.Plots.DistinctBy(plot => plot.Name).ToDictionary(plot => plot.Name.Composed());
        var trees = Trees(problem, given);
        var layout = problem.Model.Layout;
        var cellsOf = layout?.Classify(trees)!.Index().ToLookup(cell => cell.Item, cell => layout.Cells[cell.Index]);
        var unclaimed = given.Keys.Except(problem.Classes.Select(plots => plots.Name).OfType<string>()).ToList();

        // The plots of a series have no names until a plan numbers them.
        List<string> Claim(PlotClass series)
        {
            var planted = unclaimed.Where(name => series.Plots[0].Numbers(name) && given[name].Plantings.Count > 0);
            var names = planted.Take(series.Count ?? int.MaxValue).ToList();
            unclaimed.RemoveAll(names.ToHashSet().Contains);
            return names;
        }

        IEnumerable<string> NamesOf(int c, PlotClass plots) => plots switch
        {
            _ when IsSeries(plots) => Claim(plots),
            { IsInLayout: true } => cellsOf![c].Select(cell => cell.Plot.Name),
            _ => plots.Plots.Select(plot => plots.Name ?? plot.Name),
        };

        List<Column> columns = [];
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var names = NamesOf(c, plots).ToList();
            foreach (var name in names)
                columns.Add(new Column(c, Nearest(model, plots, c, pricer, given.GetValueOrDefault(name))));
            if (IsSeries(plots) && plots.Count is { } count)
                columns.AddRange(Enumerable.Repeat(new Column(c, Rotation.None), count - names.Count));
        }

        return new Proposal(columns, trees);
    }

    private static bool IsSeries(PlotClass plots) => plots is { Name: null, Plots: [{ IsUnlimited: true }] };

    private static List<int> Trees(Problem problem, Dictionary<string, PlotPlan> given)
    {
        if (problem.Model.Layout is not { } layout)
            return [];
        var trees = new HashSet<int>();
        foreach (var (s, site) in layout.Sites.Index())
        {
            var cell = given.GetValueOrDefault(layout.Cells[site.Cell].Plot.Name);
            if (cell?.Tree == site.Tree.Name && !trees.Overlaps(site.Clashes))
                trees.Add(s);
        }

        return [.. trees];
    }

    // The first period in which no planting from the end of a cycle still stands, or else the last.
    private static int FirstFreePeriod(BoundModel model, IEnumerable<(int Crop, int Start)> sown)
    {
        var periods = model.Calendar.Periods;
        var ends = sown.Where(planting => planting.Start <= periods)
            .Select(planting => planting.Start + model.Crops[planting.Crop].Duration);
        return Math.Clamp(ends.DefaultIfEmpty().Max() - periods, 1, periods);
    }

    private static int DifferingStates(BoundModel model, PlotPlan? plan, Move move)
    {
        var found = move.Context.States;
        return model.States.Where((state, s) => plan?.States?.GetValueOrDefault(state.Name, found[s]) != found[s])
            .Count();
    }

    private static Rotation Nearest(BoundModel model, PlotClass plots, int plotClass, Pricer pricer, PlotPlan? plan)
    {
        var sown = (plan?.Plantings ?? [])
            .Select(planting => (Crop: model.FindCrop(planting.Crop.Composed())?.Index ?? 0, planting.Start))
            .ToHashSet();

        // In a cycle, the plan may also say which states come back.
        int? periodOfStates = model.Calendar.IsCyclic ? FirstFreePeriod(model, sown) : null;
        double PriceOf(Move move)
        {
            var differing = move.Start == periodOfStates ? DifferingStates(model, plan, move) : 0;
            var ofPeriod = sown.Contains((move.Crop, move.Start)) ? PriceOfKept : PriceOfAdded;
            return (PriceOfState * differing) + (move.IsFallow ? 0 : ofPeriod * move.Duration);
        }

        var nearest = pricer.Price(plotClass, (_, prices) =>
        {
            foreach (var (m, move) in plots.Graph.Moves.Index())
                prices[m] = double.IsFinite(plots.Costs[m]) ? PriceOf(move) : plots.Costs[m];
            prices[plots.Use] = 0;
        });
        return nearest.Rotation ?? Rotation.None;
    }
}
