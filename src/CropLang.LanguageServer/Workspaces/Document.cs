using System.Text;
using CropLang.Compiler.Diagnostics;
using CropLang.LanguageServer.Reading;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace CropLang.LanguageServer.Workspaces;

/// <summary>One version of a file that is open in the editor.</summary>
internal sealed class Document
{
    private readonly Lazy<TokenFile> tokens;

    public Document(DocumentUri uri, int? version, string text)
    {
        (Uri, Version, Bytes) = (uri, version, Encoding.UTF8.GetBytes(text.Replace('\uFFFE', '\uFFFD')));

        // Through bytes and back, half a surrogate pair becomes a character of the same length that the lexer can take.
        Source = new SourceText(Paths.Of(uri), Encoding.UTF8.GetString(Bytes));
        tokens = new(() => new TokenFile(Source));
    }

    public DocumentUri Uri { get; }

    public int? Version { get; }

    public byte[] Bytes { get; }

    public SourceText Source { get; }

    public string Path => Source.Path;

    public TokenFile Tokens => tokens.Value;
}
