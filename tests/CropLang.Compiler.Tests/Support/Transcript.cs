using System.Text;

namespace CropLang.Tests.Support;

/// <summary>Models above what the compiler says about them, for a snapshot.</summary>
internal sealed class Transcript
{
    /// <summary>Completes a model that is about something else. It goes last, so that line numbers start with what matters.</summary>
    public const string Farm = "\ncalendar { periods 4 }; crop rice { yield 3 }; crop bean; plots p { count 2 }";

    private readonly StringBuilder text = new();

    public Transcript Add(string title, string model, params (string Name, string Text)[] files) => Add(title, model, Models.InMemory(model, files), files);

    public Transcript Add(string title, string model, CompileOptions options, params (string Name, string Text)[] files)
    {
        var diagnostics = CropModel.Compile(Models.Name, options).Diagnostics;
        Assert.True(diagnostics.Count > 0, $"No diagnostic for: {title}");
        text.Append("===== ").Append(title).Append('\n');
        foreach (var (name, source) in files.Prepend((Models.Name, model)))
            text.Append("----- ").Append(name).Append('\n').Append(source.Length > 1000 ? source[..60] + "..." : source.TrimEnd()).Append('\n');
        text.Append("----- diagnostics\n").AppendJoin('\n', diagnostics).Append("\n\n");
        return this;
    }

    public override string ToString() => text.ToString().TrimEnd();
}
