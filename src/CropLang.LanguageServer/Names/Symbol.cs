using CropLang.Compiler.Diagnostics;

namespace CropLang.LanguageServer.Names;

internal enum Kind
{
    Param,
    Let,
    Table,
    Group,
    Crop,
    Season,
    State,
    Plot,

    /// <summary>The name of a <c>plots</c> statement, which its plots carry before their number.</summary>
    Series,
    Tree,
    Zone,

    /// <summary>Of crops, plots or trees. One name is one attribute, whoever has it.</summary>
    Attribute,

    /// <summary>A word that begins a line of a block and is no attribute, such as <c>periods</c>.</summary>
    Setting,
    BuiltIn,
    Function,
    Month,

    /// <summary>Text in quotes or in a cell, and a key that names nothing. It matches a crop, season or plot of the same name.</summary>
    Text,
    Unknown,
}

/// <summary>What a name means. Two models that share a file agree on its symbols.</summary>
internal sealed record Symbol(Kind Kind, string Name)
{
    /// <summary>Whether it is a value that text and keys match by name.</summary>
    public bool MatchesText => Kind is Kind.Crop or Kind.Season or Kind.Plot or Kind.Series or Kind.Tree;

    public bool IsUsers => Kind <= Kind.Attribute;

    public string Noun => Kind switch
    {
        Kind.Let => "constant",
        Kind.Series => "plots",
        Kind.BuiltIn => "built-in",
        _ => Kind.ToString().ToLowerInvariant(),
    };

    /// <summary>Whether a word is this name or, for a series, that of one of its plots.</summary>
    public bool AnswersTo(string word) => word == Name || (Kind == Kind.Series && word.StartsWith(Name, StringComparison.Ordinal) && word[Name.Length..].All(char.IsAsciiDigit));
}

/// <summary>One place where a name stands.</summary>
/// <param name="Location">With its backticks or quotes in a model, without quotes in a table.</param>
/// <param name="Word">As it stands there: <c>p3</c> for the series <c>p</c>.</param>
/// <param name="Symbol">What it means.</param>
internal sealed record Occurrence(Location Location, string Word, Symbol Symbol)
{
    public bool IsDeclaration { get; init; }

    /// <summary>Whether it is a table's cell or a part of one, where a name needs no backticks.</summary>
    public bool IsCell { get; init; }

    /// <summary>For a name that a table declares, the path in the statement that reads the table.</summary>
    public Location? ReadAt { get; init; }

    /// <summary>For a column, the unit that its heading gives in brackets.</summary>
    public string? Unit { get; init; }
}

/// <summary>One value that a crop, plot or tree gives to an attribute.</summary>
/// <param name="Owner">Whose it is.</param>
/// <param name="Attribute">Its name.</param>
/// <param name="Value">The value as it is written.</param>
/// <param name="Text">The value, if it is plain text.</param>
internal sealed record AttributeValue(Symbol Owner, string Attribute, string Value, string? Text);
