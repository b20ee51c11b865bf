using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using static System.FormattableString;

namespace CropLang.Compiler.Emit;

/// <summary>Writes the crop-sequence graph of a plot for Graphviz.</summary>
internal static class DotWriter
{
    public static void Write(TextWriter output, BoundModel model, PlotClass plots, string plotName)
    {
        var graph = plots.Graph;
        var isOnPath = graph.ArcsOf(plots.Start.Entries);
        var arcs = graph.Arcs.Where((arc, a) => isOnPath[a] && Numbers.IsFinite(plots.Costs[arc.Move])).ToList();
        var sources = new HashSet<int>(plots.Start.Entries.Select(entry => entry.Source));
        var sinks = new HashSet<int>(plots.Start.Entries.Select(entry => entry.Sink));
        var legend = "A rotation runs from a bold node to a double one" + (graph.IsCyclic ? " of the same period and state, one lap later." : ".")
            + (plots.Start.IdleRotations.Length > 0 ? " The plot may also lie fallow throughout." : "");

        output.Write($"digraph {Quote(plotName)} {{\n  rankdir=LR;\n  label={Quote(plotName, legend)};\n  node [shape=box, style=rounded];\n");
        foreach (var layer in arcs.SelectMany(arc => new[] { arc.Tail, arc.Head }).Distinct().OrderBy(node => node).GroupBy(node => graph.LayerOf[node]))
        {
            output.Write("  {\n    rank=same;\n");
            foreach (var node in layer)
            {
                var label = layer.Key == graph.Periods ? Quote("end") : Quote([Invariant($"period {layer.Key + 1}"), .. graph.DescribeNode(node).Split([", "], StringSplitOptions.RemoveEmptyEntries)]);
                output.Write(Invariant($"    n{node} [label={label}{(sources.Contains(node) ? ", penwidth=3" : "")}{(sinks.Contains(node) ? ", peripheries=2" : "")}];\n"));
            }

            output.Write("  }\n");
        }

        foreach (var arc in arcs)
        {
            var move = graph.Moves[arc.Move];
            var style = (move.IsFallow ? ", style=dashed" : "") + (graph.Wraps(arc) ? ", constraint=false" : "");
            output.Write(Invariant($"  n{arc.Tail} -> n{arc.Head} [label={Quote(model.Crops[move.Crop].Name)}{style}];\n"));
        }

        output.Write("}\n");
    }

    // Graphviz reads both backslash escapes and HTML entities in a label.
    private static string Quote(params string[] lines) =>
        "\"" + string.Join("\\n", lines.Select(line => Diagnostic.Printable(line).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;"))) + "\"";
}
