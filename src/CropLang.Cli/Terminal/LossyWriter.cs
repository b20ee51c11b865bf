using System.Text;

namespace CropLang.Cli.Terminal;

/// <summary>
/// Drops what cannot be written. Progress or a complaint that cannot be shown must not cost the plan or the exit code.
/// </summary>
internal sealed class LossyWriter(TextWriter inner) : TextWriter
{
    private readonly Lock gate = new();

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            lock (gate)
                inner.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to say so.
        }
    }
}
