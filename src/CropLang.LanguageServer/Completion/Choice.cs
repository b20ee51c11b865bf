using CropLang.Compiler.Names;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace CropLang.LanguageServer.Completion;

/// <summary>One entry of the completion list.</summary>
internal sealed record Choice(string Label, CompletionItemKind Kind, string? Detail = null, string? Help = null)
{
    /// <summary>What is written, if that is not the label.</summary>
    public string? Text { get; init; }

    /// <summary>What is written instead where the editor can step through placeholders.</summary>
    public string? Snippet { get; init; }

    /// <summary>The declared name that it stands for.</summary>
    public Symbol? Symbol { get; init; }

    public static IEnumerable<Choice> Keywords(params IEnumerable<string> words) =>
        words.Select(word => new Choice(word, CompletionItemKind.Keyword, null, HelpOn(word)));

    public static IEnumerable<Choice> BuiltIns(params IEnumerable<string> names) =>
        names.Select(name => new Choice(name, CompletionItemKind.Variable, "built-in", Glossary.Values[name]));

    public static Choice Of(Symbol symbol, string? detail = null) =>
        new(symbol.Name, KindOf(symbol.Kind), detail ?? symbol.Noun)
        {
            Text = TokenFile.Spell(symbol.Name),
            Symbol = symbol,
        };

    private static string? HelpOn(string keyword) =>
        Glossary.Keywords.GetValueOrDefault(keyword) ?? Glossary.Settings.GetValueOrDefault(keyword);

    private static CompletionItemKind KindOf(NameKind kind) => kind switch
    {
        NameKind.Crop or NameKind.Tree => CompletionItemKind.Class,
        NameKind.Group => CompletionItemKind.Enum,
        NameKind.Season or NameKind.Month => CompletionItemKind.EnumMember,
        NameKind.Plot or NameKind.Series => CompletionItemKind.Struct,
        NameKind.Attribute => CompletionItemKind.Property,
        NameKind.State or NameKind.Zone => CompletionItemKind.Variable,
        _ => CompletionItemKind.Constant,
    };
}
