using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Finds the params, lets, tables, groups and zones of the model's own file that nothing names. Attributes are data,
/// and may go unread.
/// </summary>
internal static class UnusedNames
{
    public static IEnumerable<Diagnostic> Find(BoundModel model, Wording wording)
    {
        // A table's duration and sow cells are written in the language.
        var inCells = new Lazy<HashSet<string>>(() =>
            [.. model.Crops.SelectMany(crop => new[] { crop.SowingLocation, crop.Attributes["duration"].Location })
                .Where(at => !wording.IsOwn(at) && !wording.IsImported(at))
                .SelectMany(at => Wording.Words(PastOpeningQuote(at)))
                .Select(word => word.Text)]);

        return from declaration in wording.Statements.SelectMany(Declarations).GroupBy(declared => declared.Name.Text)
               let name = declaration.First().Name
               where wording.IsOwn(name.Location)
               where wording.PlacesOf(name.Text).Count() == declaration.Count() && !inCells.Value.Contains(name.Text)
               select LikelySlips.Unused(name.Location, declaration.First().Kind, name.Text);
    }

    private static Location PastOpeningQuote(Location at) =>
        at.Text is ['"', ..] ? at with { Start = at.Start + 1, Length = at.Length - 1 } : at;

    private static IEnumerable<(NameSyntax Name, string Kind)> Declarations(StatementSyntax syntax) => syntax switch
    {
        ConstantSyntax constant => [(constant.Name, constant.IsParameter ? "param" : "constant")],
        TableSyntax table => [(table.Name, "table")],
        GroupSyntax group => [(group.Name, "group")],
        TreeSyntax tree => tree.Zones.Select(zone => (zone.Name, "zone")),
        _ => [],
    };
}
