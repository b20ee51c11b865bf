using Antlr4.Runtime;
using CropLang.Compiler.Syntax.Generated;

namespace CropLang.Compiler.Formatting;

internal static class Lexing
{
    /// <summary>Every token of a text, with its comments, and last the end of the file.</summary>
    public static List<IToken> Tokens(string text)
    {
        var lexer = new CropLexer(new CodePointCharStream(text), TextWriter.Null, TextWriter.Null);
        var tokens = new List<IToken>();
        do
            tokens.Add(lexer.NextToken());
        while (tokens[tokens.Count - 1].Type != TokenConstants.EOF);
        return tokens;
    }
}
