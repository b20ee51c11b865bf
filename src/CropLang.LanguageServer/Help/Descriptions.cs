using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;

namespace CropLang.LanguageServer.Help;

/// <summary>
/// What a name means, as far as the text tells. Units are the author's, so they come from headings and comments.
/// </summary>
internal static class Descriptions
{
    private const int MostLines = 12;
    private const int LongestLine = 160;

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
        var first = declarations.FirstOrDefault();
        var file = first is null ? null : model.Files.TokensOf((first.ReadAt ?? first.Location).Source.Path);
        var comment = first is null || file is null ? null : Comment(first, file);
        var unit = declarations.Select(declaration => declaration.Unit).FirstOrDefault(given => given is not null);
        var inUnit = unit is null ? null : $"In {Markdown.Escape(unit)}.";
        if (symbol.Kind == NameKind.Attribute)
            return [Markdown.Code(Attribute(symbol.Name, model.Names)), inUnit, meaning, comment];
        if (first is null)
            return [];
        if (first.IsCell)
            return [Markdown.Code(Row(symbol, model.Names)), comment, $"From {Markdown.Escape(first.Location.Brief)}."];
        if (symbol.Kind == NameKind.Season)
            return [Markdown.Code($"season {TokenFile.Spell(symbol.Name)}")];
        var statement = file?.StatementAt(first.Location.Start);
        return [statement is null ? null : Markdown.Code(Excerpt(statement.Location)), comment];
    }

    private static string? Comment(Occurrence declaration, TokenFile file)
    {
        var at = declaration.ReadAt ?? declaration.Location;
        var text = file.CommentOn(at.Line) ?? file.CommentOn(file.StatementAt(at.Start)?.Location.Line ?? 0);
        return text is null ? null : Markdown.Escape(text);
    }

    private static string Excerpt(Location at)
    {
        var lines = at.Written.ReplaceLineEndings("\n").Split('\n');
        return string.Join('\n', lines.Take(MostLines).Select(Shortened)) + (lines.Length > MostLines ? "\n..." : "");
    }

    private static string Shortened(string line) =>
        line.Length <= LongestLine ? line : string.Concat(line.EnumerateRunes().Take(LongestLine - 3)) + "...";

    private static string Attribute(string name, NameIndex names)
    {
        var owners = new[] { NameKind.Crop, NameKind.Plot, NameKind.Tree }
            .Where(owner => names.AttributesOf(owner).Contains(name))
            .Select(owner => new Symbol(owner, name).Noun);
        var values = names.Values
            .Where(value => value.Attribute == name)
            .Select(value => $"{TokenFile.Spell(value.Owner.Name)}: {Written(value)}")
            .ToList();
        var heading = $"{TokenFile.Spell(name)}   # {string.Join(" and ", owners)} attribute";
        return string.Join("\n  ", Markdown.Some(values, MostLines).Prepend(heading));
    }

    private static string Row(Symbol owner, NameIndex names)
    {
        var settings = names.Values
            .Where(value => value.Owner == owner)
            .Select(value => $"{value.Attribute} {Written(value)}");
        return $"{owner.Noun} {TokenFile.Spell(owner.Name)} {{ {string.Join("; ", settings)} }}";
    }

    private static string Written(AttributeValue value) =>
        Shortened(value.Text is null ? value.Value : $"\"{value.Text}\"");
}
