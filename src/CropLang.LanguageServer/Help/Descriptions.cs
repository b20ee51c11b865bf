using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;

namespace CropLang.LanguageServer.Help;

/// <summary>What a name means, as far as the text tells. Units are the author's, so they come from headings and comments.</summary>
internal static class Descriptions
{
    private const int MostLines = 12;

    public static IEnumerable<string?> Of(Symbol symbol, Analysis model)
    {
        var meaning = symbol.Kind switch
        {
            NameKind.BuiltIn => Glossary.Values[symbol.Name],
            NameKind.Function => Glossary.OfFunction(symbol.Name),
            NameKind.Setting or NameKind.Attribute => Glossary.Settings.GetValueOrDefault(symbol.Name),
            NameKind.Month => "Every period that begins in this month.",
            _ => null,
        };
        if (!symbol.IsUsers)
            return meaning is null ? [] : [$"**{symbol.Name}**: {meaning}"];

        var declarations = model.Names.Of(symbol).Where(occurrence => occurrence.IsDeclaration).ToList();
        var file = declarations.Count == 0 ? null : model.Files.TokensOf((declarations[0].ReadAt ?? declarations[0].Location).Source.Path);
        var comment = declarations.Count == 0 || file is null ? null : Comment(declarations[0], file);
        var unit = declarations.Select(declaration => declaration.Unit).FirstOrDefault(given => given is not null);
        if (symbol.Kind == NameKind.Attribute)
            return [Markdown.Code(Attribute(symbol.Name, model.Names)), unit is null ? null : $"In {Markdown.Escape(unit)}.", meaning, comment];
        if (declarations.Count == 0)
            return [];
        if (declarations[0].IsCell)
            return [Markdown.Code(Row(symbol, model.Names)), comment, $"From {Markdown.Escape(declarations[0].Location.Brief)}."];
        if (symbol.Kind == NameKind.Season)
            return [Markdown.Code($"season {TokenFile.Spell(symbol.Name)}")];
        return [file?.StatementAt(declarations[0].Location.Start) is { } statement ? Markdown.Code(Excerpt(statement.Location)) : null, comment];
    }

    private static string? Comment(Occurrence declaration, TokenFile file)
    {
        var at = declaration.ReadAt ?? declaration.Location;
        return (file.CommentOn(at.Line) ?? file.CommentOn(file.StatementAt(at.Start)?.Location.Line ?? 0)) is { } text ? Markdown.Escape(text) : null;
    }

    private static string Excerpt(Location at)
    {
        var lines = at.Written.ReplaceLineEndings("\n").Split('\n');
        return string.Join('\n', lines.Take(MostLines).Select(Shortened)) + (lines.Length > MostLines ? "\n..." : "");
    }

    private static string Shortened(string line) => line.Length <= 160 ? line : string.Concat(line.EnumerateRunes().Take(157)) + "...";

    private static string Attribute(string name, NameIndex names)
    {
        var owners = new[] { NameKind.Crop, NameKind.Plot, NameKind.Tree }
            .Where(owner => names.AttributesOf(owner).Contains(name)).Select(owner => new Symbol(owner, name).Noun);
        List<string> values = [.. names.Values.Where(value => value.Attribute == name).Select(value => $"{TokenFile.Spell(value.Owner.Name)}: {Written(value)}")];
        return string.Join("\n  ", Markdown.Some(values, MostLines).Prepend($"{TokenFile.Spell(name)}   # {string.Join(" and ", owners)} attribute"));
    }

    private static string Row(Symbol owner, NameIndex names)
    {
        var settings = names.Values.Where(value => value.Owner == owner).Select(value => $"{value.Attribute} {Written(value)}");
        return $"{owner.Noun} {TokenFile.Spell(owner.Name)} {{ {string.Join("; ", settings)} }}";
    }

    private static string Written(AttributeValue value) => Shortened(value.Text is null ? value.Value : $"\"{value.Text}\"");
}
