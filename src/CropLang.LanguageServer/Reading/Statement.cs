using CropLang.Compiler.Diagnostics;

namespace CropLang.LanguageServer.Reading;

/// <summary>The tokens of one statement, whether or not it parses.</summary>
/// <param name="Location">All of it, with its block.</param>
/// <param name="Head">What stands before the block; never empty.</param>
/// <param name="Entries">The lines of the block.</param>
internal sealed record Statement(
    Location Location, IReadOnlyList<Token> Head, IReadOnlyList<IReadOnlyList<Token>> Entries);
