namespace CropLang.Compiler.Diagnostics;

/// <summary>CROP00xx: the text does not follow the grammar.</summary>
internal static class SyntaxErrors
{
    public static Diagnostic Unexpected(Location at, string found, string? expected, string hint) =>
        new(1, at, expected is null ? $"unexpected {found}" : $"expected {expected}, found {found}", hint);

    public static Diagnostic UnknownStatement(Location at, string found, IEnumerable<string> keywords)
    {
        const string Otherwise = "begin with a word such as calendar, crop, plots, wait, require or maximize";
        return new(2, at, $"a statement cannot begin with {found}", Spelling.Hint(at.Text, keywords, Otherwise));
    }

    public static Diagnostic UnclosedText(Location at) =>
        new(3, at, "this text has no closing quote", "end it with \" on the same line");

    public static Diagnostic UnclosedBracket(Location at, string closer) =>
        new(4, at, $"this '{at.Text}' is never closed", $"add the matching '{closer}'");

    public static Diagnostic TooDeep(Location at, int limit) =>
        new(5, at, $"this expression nests more than {limit} levels deep", "name some of its parts with let");

    public static Diagnostic NumberTooLarge(Location at) =>
        new(6, at, "this number is too large", "use a larger unit");
}
