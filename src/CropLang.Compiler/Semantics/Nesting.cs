using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Semantics;

/// <summary>
/// Counts how deep definitions refer to definitions, so that a long chain is an error and not a stack overflow.
/// </summary>
internal readonly struct Nesting : IDisposable
{
    private const int Limit = 2 * SourceParser.MaxDepth;

    [ThreadStatic]
    private static int depth;

    public static Nesting Enter(Location at)
    {
        if (depth == Limit)
            throw new ModelException(SyntaxErrors.TooDeep(at, Limit));
        depth++;
        return default;
    }

    public void Dispose() => depth--;
}
