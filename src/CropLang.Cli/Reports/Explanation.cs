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
    private const int MostNamedPlots = 4;
    private const int LongestQuote = 100;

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

        var horizon = bound.Calendar.Horizon.ToString().ToLowerInvariant();
        var crops = Count(bound.Crops.Count - 1, "crop");
        var isUnlimited = bound.Plots.Any(plot => plot.IsUnlimited);
        var plots = isUnlimited ? "any number of plots" : Count(bound.Plots.Count, "plot");
        Section("Model", [
            .. bound.Title is null ? [] : new[] { bound.Title },
            $"{Count(bound.Calendar.Periods, "period")} ({horizon}), {crops}, {plots}",
        ]);
        Section("Graphs", Some([.. lowered.Graphs.Select((graph, g) => GraphLine(lowered, g))]));

        var classes = lowered.Classes.Select(plotClass => ClassLine(lowered, plotClass));
        Section($"Plot classes: {lowered.Classes.Count}", Some([.. classes]));

        var conflictRows = (long)lowered.Conflicts.Count * lowered.Periods;
        Section($"Master: {Count(lowered.Rows.Count, "row")}, {Count(conflictRows, "conflict row")}", [
            bound.Objective is { } objective ? Quote(objective.Location) : "no objective: any valid plan will do",
        ]);

        string[] RuleLines(Rule rule) => [Quote(rule.Location), "  " + Placement(lowered, rule)];
        Section("Rules", bound.RulesAndPreferences.SelectMany(RuleLines));
        if (lowered.Layout is { } layout)
        {
            int SitesOf(Tree tree) => layout.Sites.Count(site => site.Tree == tree);
            var inLayout = lowered.Classes.Count(plotClass => plotClass.IsInLayout);
            Section("Trees", [
                .. bound.Trees.Select(tree => $"{tree.Name}: {Count(SitesOf(tree), "site")}"),
                $"their zones sort {Count(layout.Cells.Count, "cell")} into {Count(inLayout, "class", "classes")}",
                layout.Mirror is null ? "no symmetry" : "every layout has a mirror image of the same cost",
            ]);
        }

        var workers = Workers.For(new Problem(lowered)).Select(worker => $"{worker.Name}: {worker.Purpose}");
        if (lowered.IsRelaxation)
            workers = workers.Prepend($"{SparePlots.Name}: {SparePlots.Purpose}");
        Section("Method auto", workers);
    }

    private static IEnumerable<string> Some(IReadOnlyList<string> lines) =>
        lines.Count <= MostListed ? lines : [.. lines.Take(MostListed - 1), $"and {lines.Count - MostListed + 1} more"];

    private static string Quote(Location at)
    {
        var text = at.Text.Length <= LongestQuote ? at.Text : at.Text[..(LongestQuote - "...".Length)] + "...";
        return $"{at}: {text}";
    }

    private static string GraphLine(LoweredModel lowered, int index)
    {
        var graph = lowered.Graphs[index];
        int StatesIn(int layer) => graph.FirstNode[layer + 1] - graph.FirstNode[layer];
        int Cuts() => lowered.Classes.First(plots => plots.Graph == graph).Start.Entries.Length;
        var states = Enumerable.Range(0, graph.LayerCount).Max(StatesIn);
        var cuts = graph.IsCyclic ? $", {Count(Cuts(), "cut")} of the cycle" : "";
        return $"graph {index + 1}: {Count(graph.NodeCount, "node")}, {Count(graph.Arcs.Length, "arc")}, "
            + $"up to {Count(states, "state")} a period{cuts}";
    }

    private static string ClassLine(LoweredModel lowered, PlotClass plots)
    {
        var names = string.Join(", ", plots.Plots.Take(MostNamedPlots).Select(plot => plot.Name));
        var more = plots.Plots.Count > MostNamedPlots ? ", ..." : "";
        var upTo = plots.IsInLayout ? "up to " : "";
        var size = plots.Count is { } count ? Count(count, "plot") : "any number of plots";
        var graphIndex = lowered.Graphs.TakeWhile(graph => graph != plots.Graph).Count();
        var note = plots.Start.Entries.Length > 0 ? ""
            : plots.Start.IdleRotations.Length > 0 ? ", where nothing can be planted"
            : ", where no rotation meets the rules";
        return $"{names}{more}: {upTo}{size} on graph {graphIndex + 1}{note}";
    }

    private static string Placement(LoweredModel lowered, Rule rule)
    {
        var ownRows = lowered.Rows.Count(row => ReferenceEquals(row.Rule, rule));
        var conflicts = lowered.Conflicts.Count(conflict => ReferenceEquals(conflict.Rule, rule));
        var rows = ownRows + ((long)lowered.Periods * conflicts);
        var isInMaster = lowered.Placement.InMaster.Contains(rule);
        return rule switch
        {
            State state => $"in the graph, as a state with {Count(state.High - state.Low + 1, "value")}",
            ForbidRule or WaitRule when rule.IsSoft && !isInMaster =>
                "in the graph, as a cost on the arcs that break it",
            { IsSoft: true } => $"in the master, as {Count(rows, "row")} that may be missed at a cost",
            ForbidRule => "in the graph, which leaves those arcs out",
            Requirement => $"in the master, as {Count(rows, "row")}",
            SeparateRule => $"in the master, as {Count(rows, "conflict row")} over cliques of neighbours",
            WaitRule when isInMaster =>
                $"in the master, as {Count(rows, "window row")}: the graph would grow too large",
            _ when isInMaster => $"in the master, as {Count(rows, "row")}: the graph would grow too large",
            WaitRule => "in the graph, as countdowns",
            IncludeFallowRule => "in the graph, as the length of the running fallow",
            _ => "in the graph, as a flag",
        };
    }
}
