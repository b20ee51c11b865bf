using CropLang.Compiler.Names;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Features;

/// <summary>Definitions, references and highlights.</summary>
internal static class Navigation
{
    public static IEnumerable<Location> Definition(Cursor cursor)
    {
        var files = cursor.Model.Files;
        if (cursor.Document.Tokens.Paths.FirstOrDefault(path => path.Location.Touches(cursor.Offset)) is { } path)
        {
            var file = Paths.Named(path);
            var exists = File.Exists(file) || files.Open.ContainsKey(file);
            return exists ? [Compiler.Diagnostics.Location.Of(file).ToLocation(files)] : [];
        }

        return Like(cursor.Name, cursor.Names)
            .Where(occurrence => occurrence.IsDeclaration)
            .Select(occurrence => IsInWorkbook(occurrence) ? occurrence.ReadAt!.Value : occurrence.Location)
            .Select(at => at.ToLocation(files))
            .Distinct();
    }

    /// <summary>In every model that shares the declaration.</summary>
    public static IEnumerable<Location> References(Cursor cursor, Workspace workspace, bool withDeclarations)
    {
        var name = cursor.Name;
        var homes = Like(name, cursor.Names)
            .Where(occurrence => occurrence.IsDeclaration)
            .Select(occurrence => occurrence.Location.Source.Path)
            .Distinct();
        return homes
            .SelectMany(workspace.ModelsOf)
            .Prepend(cursor.Model)
            .DistinctBy(model => model.Path)
            .SelectMany(model => Like(name, model.Names))
            .Where(occurrence => (withDeclarations || !occurrence.IsDeclaration) && !IsInWorkbook(occurrence))
            .Select(occurrence => occurrence.Location.ToLocation(cursor.Model.Files))
            .Distinct();
    }

    public static IEnumerable<DocumentHighlight> Highlights(Cursor cursor) => Like(cursor.Name, cursor.Names)
        .Intersect(cursor.Names.In(cursor.Document.Path))
        .Select(occurrence => new DocumentHighlight
        {
            Range = occurrence.Location.ToRange(),
            Kind = occurrence.IsDeclaration ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
        });

    private static IEnumerable<Occurrence> Like(Occurrence? name, NameIndex names) =>
        name is null ? [] : names.Of(name.Symbol);

    private static bool IsInWorkbook(Occurrence occurrence) => Paths.IsWorkbook(occurrence.Location.Source.Path);
}
