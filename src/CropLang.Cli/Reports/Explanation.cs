using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Model;
using CropLang.Solver.Portfolio;
using static CropLang.Cli.Reports.Figures;

namespace CropLang.Cli.Reports;

/// <summary>What <c>crop explain</c> prints.</summary>
internal static class Explanation
{
    private const int MostListed = 12;

    public static void Write(TextWriter output, CropModel model)
    {
        var (bound, lowered) = (model.Bound, model.Lowered);
        void Section(string heading, IEnumerable<string> lines)
        {
            output.WriteLine(heading);
            foreach (var line in lines.DefaultIfEmpty("none"))
                output.WriteLine("  " + Diagnostic.Printable(line));
            output.WriteLine();
        }

        var plots = bound.Plots.Any(plot => plot.IsUnlimited) ? "any number of plots" : Count(bound.Plots.Count, "plot");
        Section("Model", [
            .. bound.Title is null ? [] : new[] { bound.Title },
            $"{Count(bound.Calendar.Periods, "period")} ({bound.Calendar.Horizon.ToString().ToLowerInvariant()}), {Count(bound.Crops.Count - 1, "crop")}, {plots}",
        ]);
        Section("Graphs", Some([.. lowered.Graphs.Select((graph, g) => GraphLine(lowered, g))]));
        Section($"Plot classes: {lowered.Classes.Count}", Some([.. lowered.Classes.Select(plotClass => ClassLine(lowered, plotClass))]));
        Section($"Master: {Count(lowered.Rows.Count, "row")}, {Count((long)lowered.Conflicts.Count * lowered.Periods, "conflict row")}", [
            bound.Objective is { } objective ? Quote(objective.Location) : "no objective: any valid plan will do",
        ]);
        Section("Rules", bound.RulesAndPreferences.SelectMany(rule => new[] { Quote(rule.Location), "  " + Placement(lowered, rule) }));
        if (lowered.Layout is { } layout)
        {
            Section("Trees", [
                .. bound.Trees.Select(tree => $"{tree.Name}: {Count(layout.Sites.Count(site => site.Tree == tree), "site")}"),
                $"their zones sort {Count(layout.Cells.Count, "cell")} into {Count(lowered.Classes.Count(plots => plots.IsInLayout), "class", "classes")}",
                layout.Mirror is null ? "no symmetry" : "every layout has a mirror image of the same cost",
            ]);
        }

        var workers = Workers.For(new Problem(lowered)).Select(worker => $"{worker.Name}: {worker.Purpose}");
        Section("Method auto", lowered.IsRelaxation ? workers.Prepend($"{SparePlots.Name}: {SparePlots.Purpose}") : workers);
    }

    private static IEnumerable<string> Some(IReadOnlyList<string> lines) =>
        lines.Count <= MostListed ? lines : [.. lines.Take(MostListed - 1), $"and {lines.Count - MostListed + 1} more"];

    private static string Quote(Location at) => $"{at}: {(at.Text.Length <= 100 ? at.Text : at.Text[..97] + "...")}";

    private static string GraphLine(LoweredModel lowered, int index)
    {
        var graph = lowered.Graphs[index];
        var states = Enumerable.Range(0, graph.LayerCount).Max(layer => graph.FirstNode[layer + 1] - graph.FirstNode[layer]);
        var cuts = graph.IsCyclic ? $", {Count(lowered.Classes.First(plots => plots.Graph == graph).Start.Entries.Length, "cut")} of the cycle" : "";
        return $"graph {index + 1}: {Count(graph.NodeCount, "node")}, {Count(graph.Arcs.Length, "arc")}, up to {Count(states, "state")} a period{cuts}";
    }

    private static string ClassLine(LoweredModel lowered, PlotClass plots)
    {
        var names = string.Join(", ", plots.Plots.Take(4).Select(plot => plot.Name)) + (plots.Plots.Count > 4 ? ", ..." : "");
        var note = plots.Start.Entries.Length > 0 ? "" : plots.Start.IdleRotations.Length > 0 ? ", where nothing can be planted" : ", where no rotation meets the rules";
        return $"{names}: {(plots.IsInLayout ? "up to " : "")}{(plots.Count is { } count ? Count(count, "plot") : "any number of plots")} on graph {lowered.Graphs.TakeWhile(graph => graph != plots.Graph).Count() + 1}{note}";
    }

    private static string Placement(LoweredModel lowered, Rule rule)
    {
        var rows = lowered.Rows.Count(row => ReferenceEquals(row.Rule, rule)) + ((long)lowered.Periods * lowered.Conflicts.Count(conflict => ReferenceEquals(conflict.Rule, rule)));
        return rule switch
        {
            State state => $"in the graph, as a state with {Count(state.High - state.Low + 1, "value")}",
            ForbidRule or WaitRule when rule.IsSoft && !lowered.Placement.InMaster.Contains(rule) => "in the graph, as a cost on the arcs that break it",
            { IsSoft: true } => $"in the master, as {Count(rows, "row")} that may be missed at a cost",
            ForbidRule => "in the graph, which leaves those arcs out",
            Requirement => $"in the master, as {Count(rows, "row")}",
            SeparateRule => $"in the master, as {Count(rows, "conflict row")} over cliques of neighbours",
            _ when lowered.Placement.InMaster.Contains(rule) => $"in the master, as {Count(rows, rule is WaitRule ? "window row" : "row")}: the graph would grow too large",
            WaitRule => "in the graph, as countdowns",
            IncludeFallowRule => "in the graph, as the length of the running fallow",
            _ => "in the graph, as a flag",
        };
    }
}
