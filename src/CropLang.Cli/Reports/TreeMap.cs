using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Reports;

/// <summary>Where the trees stand: each grid with north up, and a letter for each kind.</summary>
internal static class TreeMap
{
    // A wider grid has no spaces between its cells, so that it fits a terminal.
    private const int MostSpacedColumns = 40;

    public static void Write(TextWriter output, BoundModel model, Plan plan)
    {
        var trees = plan.Plots.Where(plot => plot.Tree is not null).ToDictionary(plot => plot.Name, plot => plot.Tree!);
        if (trees.Count == 0)
            return;

        char LetterOf(Tree tree) => model.Trees.Count == 1 ? 'T' : (char)('A' + (tree.Index % 26));
        var marks = model.Trees.ToDictionary(tree => tree.Name, LetterOf);
        char MarkOf(Plot plot) => trees.TryGetValue(plot.Name, out var tree) ? marks[tree] : '·';
        foreach (var grid in model.Grids)
        {
            var space = grid.Columns <= MostSpacedColumns ? " " : "";
            foreach (var row in model.Plots.Skip(grid.First).Take(grid.Rows * grid.Columns).Chunk(grid.Columns))
                output.WriteLine(string.Join(space, row.Select(MarkOf)));
            output.WriteLine();
        }

        var legend = trees.Values
            .CountBy(tree => tree)
            .Select(kind => $"{marks[kind.Key]} = {kind.Key} ({kind.Value})");
        output.WriteLine(Diagnostic.Printable(string.Join(", ", legend) + "; north is up"));
        output.WriteLine();
    }
}
