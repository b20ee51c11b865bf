using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Reports;

/// <summary>Where the trees stand: each grid with north up, and a letter for each kind.</summary>
internal static class TreeMap
{
    public static void Write(TextWriter output, BoundModel model, Plan plan)
    {
        var trees = plan.Plots.Where(plot => plot.Tree is not null).ToDictionary(plot => plot.Name, plot => plot.Tree!);
        if (trees.Count == 0)
            return;

        var marks = model.Trees.ToDictionary(tree => tree.Name, tree => model.Trees.Count == 1 ? 'T' : (char)('A' + (tree.Index % 26)));
        foreach (var grid in model.Grids)
        {
            foreach (var row in model.Plots.Skip(grid.First).Take(grid.Rows * grid.Columns).Chunk(grid.Columns))
                output.WriteLine(string.Join(grid.Columns <= 40 ? " " : "", row.Select(plot => trees.TryGetValue(plot.Name, out var tree) ? marks[tree] : '·')));
            output.WriteLine();
        }

        output.WriteLine(Diagnostic.Printable(string.Join(", ", trees.Values.CountBy(tree => tree).Select(kind => $"{marks[kind.Key]} = {kind.Key} ({kind.Value})")) + "; north is up"));
        output.WriteLine();
    }
}
