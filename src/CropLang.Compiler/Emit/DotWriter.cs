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
        var legend = "A rotation runs from a bold node to a double one"
            + (graph.IsCyclic ? " of the same period and state, one lap later." : ".")
            + (plots.Start.IdleRotations.Length > 0 ? " The plot may also lie fallow throughout." : "");
        var layers = arcs
            .SelectMany(arc => new[] { arc.Tail, arc.Head })
            .Distinct()
            .OrderBy(node => node)
            .GroupBy(node => graph.LayerOf[node]);
        string[] StateOf(int node) => graph.DescribeNode(node).Split([", "], StringSplitOptions.RemoveEmptyEntries);

        output.Write($"digraph {Quote(plotName)} {{\n  rankdir=LR;\n");
        output.Write($"  label={Quote(plotName, legend)};\n  node [shape=box, style=rounded];\n");
        foreach (var layer in layers)
        {
            output.Write("  {\n    rank=same;\n");
            foreach (var node in layer)
            {
                var label = layer.Key == graph.Periods
                    ? Quote("end")
                    : Quote([Invariant($"period {layer.Key + 1}"), .. StateOf(node)]);
                var bold = sources.Contains(node) ? ", penwidth=3" : "";
                var doubled = sinks.Contains(node) ? ", peripheries=2" : "";
                output.Write(Invariant($"    n{node} [label={label}{bold}{doubled}];\n"));
            }

            output.Write("  }\n");
        }

        foreach (var arc in arcs)
        {
            var move = graph.Moves[arc.Move];
            var style = (move.IsFallow ? ", style=dashed" : "") + (graph.Wraps(arc) ? ", constraint=false" : "");
            var label = Quote(model.Crops[move.Crop].Name);
            output.Write(Invariant($"  n{arc.Tail} -> n{arc.Head} [label={label}{style}];\n"));
        }

        output.Write("}\n");
    }

    private static string Quote(params string[] lines) => "\"" + string.Join("\\n", lines.Select(Escape)) + "\"";

    // Graphviz reads both backslash escapes and HTML entities in a label.
    private static string Escape(string line) =>
        Diagnostic.Printable(line).Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("&", "&amp;");
}
