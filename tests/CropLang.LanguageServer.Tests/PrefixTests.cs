using CropLang.LanguageServer.Tests.Client;
using static CropLang.LanguageServer.Tests.HalfTyped;

namespace CropLang.LanguageServer.Tests;

public class PrefixTests
{
    [Theory]
    [MemberData(nameof(Examples), MemberType = typeof(HalfTyped))]
    public async Task Every_prefix_of_an_example(string example)
    {
        var (editor, name, text) = await Editor.StartOnExample(example);
        using var closing = editor;
        var turn = 0;
        foreach (var length in Enumerable.Range(1, text.Length).Where(length => !char.IsHighSurrogate(text[length - 1])))
        {
            // A comment is typed without waiting for answers. Elsewhere the features take turns, where a new token begins.
            var prefix = text[..length];
            var isNew = !char.IsLetterOrDigit(prefix[^1]) && !prefix.EndsWith("  ", StringComparison.Ordinal);
            if (prefix[(prefix.LastIndexOf('\n') + 1)..].Contains('#') && length < text.Length)
                await editor.Send(prefix, name);
            else
                await Survives(editor, name, prefix + "§", isNew ? [turn++ % 2 == 0 ? "completion" : Requests[turn / 2 % Requests.Length]] : []);
        }
    }
}
