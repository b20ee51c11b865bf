namespace CropLang.Compiler.Names;

/// <summary>What a name means. Two models that share a file agree on its symbols.</summary>
internal sealed record Symbol(NameKind Kind, string Name)
{
    /// <summary>Whether it is a value that text and keys match by name.</summary>
    public bool MatchesText =>
        Kind is NameKind.Crop or NameKind.Season or NameKind.Plot or NameKind.Series or NameKind.Tree;

    public bool IsUsers => Kind <= NameKind.Attribute;

    public string Noun => Kind switch
    {
        NameKind.Let => "constant",
        NameKind.Series => "plots",
        NameKind.BuiltIn => "built-in",
        _ => Kind.ToString().ToLowerInvariant(),
    };

    /// <summary>Whether a word is this name or, for a series, that of one of its plots.</summary>
    public bool AnswersTo(string word) => word == Name
        || (Kind == NameKind.Series
            && word.StartsWith(Name, StringComparison.Ordinal)
            && word.Skip(Name.Length).All(c => c is >= '0' and <= '9'));
}
