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

    public static void WriteTable(IAnsiConsole screen, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var table = new Table().NoBorder();
        foreach (var name in header)
            table.AddColumn(new TableColumn(new Text(Diagnostic.Printable(name), new Style(decoration: Decoration.Bold))).RightAligned().PadRight(2));
        foreach (var row in rows)
            table.AddRow(row.Select(cell => new Text(Diagnostic.Printable(cell))));
        screen.Write(table);
    }
}
