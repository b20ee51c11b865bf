using CropLang.Compiler.Diagnostics;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.LanguageServer.Reading;

/// <summary>A token of the compiler's lexer, and where it stands.</summary>
internal sealed record Token(int Type, Location Location)
{
    public string Text => Location.Written;

    /// <summary>The word or text without its quotes.</summary>
    public string Name => Text.Trim('`', '"').Composed();

    /// <summary>Whether it is spelt as a keyword or a unit. Most of those may be names too.</summary>
    public bool IsKeyword => Type is >= AND and <= UNIT;

    public bool IsWord => IsKeyword || Type is NAME or QUOTED_NAME;

    public bool IsText => Type is TEXT or UNCLOSED_TEXT;

    public bool Opens => Type is PAREN_OPEN or BRACKET_OPEN or BRACE_OPEN or BLOCK_OPEN;

    public bool Closes => Type is PAREN_CLOSE or BRACKET_CLOSE or BRACE_CLOSE or BLOCK_CLOSE;
}
