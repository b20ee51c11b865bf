using System.Text.RegularExpressions;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>The words and texts that a model writes, against which a table's headings and cells are matched.</summary>
internal sealed class Vocabulary
{
    // A comment; a text in quotes (group 1); or after an optional dot (2), a word in backquotes (3) or a bare one (4).
    private const string TokenPattern = @"#[^\r\n]*|""([^""\r\n]*)""|((?<!\.)\.)?(?:`([^`\r\n]*)`|(\w+))";

    private readonly ILookup<string, string> attributes;
    private readonly ILookup<string, string> texts;

    public Vocabulary(IEnumerable<SourceText> sources, IEnumerable<StatementSyntax> statements)
    {
        var taken = new HashSet<string?>(statements.Select(statement => statement switch
        {
            ConstantSyntax constant => constant.Name.Text,
            TableSyntax table => table.Name.Text,
            GroupSyntax group => group.Name.Text,
            CropSyntax crop => crop.Name.Text,
            StateSyntax state => state.Name.Text,
            _ => null,
        }).Concat(PlaceName.Parts.Keys).Concat(["land", "farm_area", "crops"]));

        // A word that means something else is an attribute only after a dot.
        // A column "N" must not collide with a param n.
        var (words, quoted) = (new HashSet<string>(), new HashSet<string>());
        foreach (var match in sources.SelectMany(source => Regex.Matches(source.Text, TokenPattern).Cast<Match>()))
        {
            var (inQuotes, dot) = (match.Groups[1], match.Groups[2]);
            var word = (match.Groups[3].Value + match.Groups[4].Value).Composed();
            if (inQuotes.Success)
                quoted.Add(inQuotes.Value.Composed());
            else if (word.Length > 0 && (dot.Success || !taken.Contains(word)))
                words.Add(word);
        }

        attributes = words.ToLookup(word => word, LooseNames.Comparer);
        texts = quoted.ToLookup(text => text, LooseNames.Comparer);
    }

    /// <summary>The ways in which the model spells what may be this attribute.</summary>
    public IEnumerable<string> Attributes(string heading) => attributes[heading];

    /// <summary>The ways in which the model spells this text.</summary>
    public IEnumerable<string> Texts(string text) => texts[text];
}
