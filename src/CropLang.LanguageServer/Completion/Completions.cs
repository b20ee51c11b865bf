using CropLang.Compiler.Names;
using CropLang.LanguageServer.Features;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Protocol;
using CropLang.LanguageServer.Workspaces;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Completion;

/// <summary>What may be written at the cursor, likeliest first.</summary>
internal static class Completions
{
    // Each description searches the model, and nobody reads that far down a list.
    private const int MostDescribed = 60;

    public static IEnumerable<CompletionItem> At(Cursor cursor, bool takesSnippets)
    {
        if (Situation.At(cursor.Document.Tokens, cursor.Offset) is not { } situation)
            return [];

        // On a line that is being corrected, a whole form would repeat what already follows.
        var tokens = cursor.Document.Tokens.Tokens;
        var next = tokens.FirstOrDefault(token => token.Location.Start >= situation.Replaced.End)?.Type ?? END;
        var wantsForm = takesSnippets && (situation.Line.Count == 0 ? next == END : next != PAREN_OPEN);
        return Choices(situation, cursor).DistinctBy(choice => choice.Label).Select((choice, i) =>
        {
            var snippet = wantsForm ? choice.Snippet : null;
            var help = choice.Symbol is { } symbol && i < MostDescribed
                ? Descriptions.Of(symbol, cursor.Model)
                : [choice.Help];
            var content = Markdown.Paragraphs(help);
            return new CompletionItem
            {
                Label = choice.Label,
                Kind = choice.Kind,
                Detail = choice.Detail,
                Documentation = content is { Value.Length: > 0 } ? new StringOrMarkupContent(content) : null,
                SortText = FormattableString.Invariant($"{i:D6}"),
                FilterText = situation.InText || situation.Replaced.Written.StartsWith('`') ? choice.Text : null,
                InsertTextFormat = snippet is null ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
                TextEdit = situation.Replaced.ReplacedBy(snippet ?? choice.Text ?? choice.Label),
            };
        });
    }

    private static IEnumerable<Choice> Choices(Situation situation, Cursor cursor)
    {
        var values = new ValueChoices(situation, cursor.Names);
        var wantsPath = situation.Head is [{ Type: IMPORT }] or [{ Type: TABLE or CROPS or PLOTS }, .., { Type: FROM }];
        if (situation.InText)
            return wantsPath ? Files(situation, cursor.Document) : values.Texts();
        var isEmptyFile = cursor.Document.Tokens.Statements.All(statement => statement.Location == situation.Replaced);
        if (situation.Head.Count == 0)
            return isEmptyFile ? Templates.Statements.Prepend(Templates.Starter) : Templates.Statements;
        if (situation.Entry is [])
            return Entries(situation, cursor);
        return NextWords.After(situation) ?? values.All();
    }

    private static IEnumerable<Choice> Entries(Situation situation, Cursor cursor)
    {
        IEnumerable<Choice> Attributes(NameKind owner) => cursor.Names.AttributesOf(owner)
            .Where(name => name is not ("row" or "column") && cursor.Names.Values.Any(value => value.Attribute == name))
            .Select(name => Choice.Of(new Symbol(NameKind.Attribute, name)));
        var states = cursor.Names.Symbols.Where(symbol => symbol.Kind == NameKind.State)
            .Select(state => Choice.Of(state, "the state's start value"));
        IEnumerable<Choice> choices = situation.Keyword switch
        {
            CALENDAR => Templates.Calendar,
            CROP => [.. Templates.Crop, .. Attributes(NameKind.Crop)],
            FALLOW => Attributes(NameKind.Crop).Where(choice => choice.Label != "duration"),
            PLOT => [.. Templates.Plot, .. Attributes(NameKind.Plot), .. states],
            PLOTS => [.. Templates.Series, .. Templates.Plot, .. Attributes(NameKind.Plot), .. states],
            STATE => Templates.State,
            TREE => [.. Templates.Tree, .. Attributes(NameKind.Tree)],
            _ => [],
        };
        var given = cursor.Document.Tokens.StatementAt(situation.Head[0].Location.Start)?.Entries
            .Select(entry => entry[0])
            .Where(word => word.Location != situation.Replaced && word.Type is not (WHEN or ZONE))
            .Select(word => word.Name);
        return choices.ExceptBy(given ?? [], choice => choice.Label);
    }

    private static IEnumerable<Choice> Files(Situation situation, Document document)
    {
        var typed = situation.Replaced.Written.Trim('"');
        var prefix = typed[..(typed.LastIndexOf('/') + 1)];
        var folder = new DirectoryInfo(Path.Combine(Path.GetDirectoryName(document.Path)!, prefix.Replace('\0', ' ')));
        bool Fits(FileSystemInfo file) => situation.Keyword == IMPORT
            ? file.Extension == ".crop" && !Paths.AreSame(file.FullName, document.Path)
            : Paths.IsData(file.Name);
        return (folder.Exists ? folder.GetFileSystemInfos("*", new EnumerationOptions()) : [])
            .Where(entry => entry is DirectoryInfo || Fits(entry))
            .OrderBy(entry => entry is DirectoryInfo)
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => entry is DirectoryInfo
                ? new Choice(entry.Name + "/", CompletionItemKind.Folder) { Text = $"\"{prefix}{entry.Name}/\"" }
                : new Choice(entry.Name, CompletionItemKind.File) { Text = $"\"{prefix}{entry.Name}\"" });
    }
}
