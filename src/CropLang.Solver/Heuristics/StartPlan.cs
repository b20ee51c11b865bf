using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Heuristics;

/// <summary>Reads a saved plan as columns: for each plot, the rotation that agrees with it in the most periods.</summary>
internal static class StartPlan
{
    public static Proposal Read(Job job, BoundModel model, Plan plan)
    {
        var (problem, pricer, given) = (job.Problem, job.NewPricer(), plan.Plots.DistinctBy(plot => plot.Name).ToDictionary(plot => plot.Name.Composed()));
        var trees = Trees(problem, given);
        var classOf = problem.Model.Layout?.Classify(trees)!.Index().ToLookup(cell => cell.Item, cell => problem.Model.Layout.Cells[cell.Index].Plot.Name);
        var unclaimed = given.Keys.Except(problem.Classes.Select(plots => plots.Name)).ToList();

        List<Column> columns = [];
        foreach (var (c, plots) in problem.Classes.Index())
        {
            var isSeries = plots is { Name: null, Plots: [{ IsUnlimited: true }] };
            List<string> names = isSeries ? [.. unclaimed.Where(name => plots.Plots[0].Numbers(name!) && given[name!].Plantings.Count > 0).Take(plots.Count ?? int.MaxValue).OfType<string>()]
                : plots.IsInLayout ? [.. classOf![c]] : [.. plots.Plots.Select(plot => plots.Name ?? plot.Name)];
            unclaimed.RemoveAll(isSeries ? names.ToHashSet<string?>().Contains : _ => false);
            columns.AddRange(names.Select(name => new Column(c, Nearest(model, plots, c, pricer, given.GetValueOrDefault(name)))));
            columns.AddRange(Enumerable.Repeat(new Column(c, Rotation.None), isSeries ? (plots.Count ?? names.Count) - names.Count : 0));
        }

        return new Proposal(columns, trees);
    }

    private static List<int> Trees(Problem problem, Dictionary<string, PlotPlan> given)
    {
        var trees = new HashSet<int>();
        foreach (var (s, site) in problem.Model.Layout?.Sites.Index() ?? [])
        {
            if (given.GetValueOrDefault(problem.Model.Layout!.Cells[site.Cell].Plot.Name)?.Tree == site.Tree.Name && !trees.Overlaps(site.Clashes))
                trees.Add(s);
        }

        return [.. trees];
    }

    private static Rotation Nearest(BoundModel model, PlotClass plots, int plotClass, Pricer pricer, PlotPlan? plan)
    {
        var sown = (plan?.Plantings ?? []).Select(planting => (Crop: model.FindCrop(planting.Crop.Composed())?.Index ?? 0, planting.Start)).ToHashSet();
        var first = Enumerable.Range(1, model.Calendar.Periods).First(period => !sown.Any(planting =>
            model.Calendar.IsCyclic && planting.Start <= model.Calendar.Periods && period + model.Calendar.Periods < planting.Start + model.Crops[planting.Crop].Duration) || period == model.Calendar.Periods);
        return pricer.Price(plotClass, (_, prices) =>
        {
            foreach (var (m, move) in plots.Graph.Moves.Index())
            {
                // In a cycle, the plan may also say which states come back.
                var misses = move.Start != first || !model.Calendar.IsCyclic ? 0 : model.States.Where((state, s) => plan?.States?.GetValueOrDefault(state.Name, move.Context.States[s]) != move.Context.States[s]).Count();
                prices[m] = double.IsFinite(plots.Costs[m]) ? (0.01 * misses) + (move.IsFallow ? 0 : sown.Contains((move.Crop, move.Start)) ? -2 * move.Duration : move.Duration) : plots.Costs[m];
            }

            prices[plots.Use] = 0;
        }).Rotation ?? Rotation.None;
    }
}
