using CropLang.Cli.Terminal;
using Spectre.Console;

namespace CropLang.Cli.Reports;

/// <summary>Spectre.Console on a command's output. A user's words are always passed as text, never as markup.</summary>
internal static class Screen
{
    public static IAnsiConsole For(CommandConsole console)
    {
        var isColoured = console.OutIsTerminal && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(console.Out),
            Ansi = isColoured ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = isColoured ? ColorSystemSupport.EightBit : ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        (screen.Profile.Width, screen.Profile.Height) = (console.Width, 50);
        return screen;
    }

    /// <summary>
    /// Right-aligned columns. Spectre's own table would break a number in two to fit a narrow terminal.
    /// </summary>
    public static void WriteTable(
        IAnsiConsole screen, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        static string AlignRight(string cell, int width) => new string(' ', width - cell.GetCellWidth()) + cell;
        var lines = rows.Prepend(header).Select(row => row.Select(Diagnostic.Printable).ToList()).ToList();
        var widths = lines[0].Select((_, column) => lines.Max(line => line[column].GetCellWidth())).ToList();
        foreach (var (index, cells) in lines.Index())
        {
            var line = string.Join("  ", cells.Zip(widths, AlignRight)).TrimEnd();
            screen.Write(new Text(line + "\n", index == 0 ? new Style(decoration: Decoration.Bold) : Style.Plain));
        }
    }
}
