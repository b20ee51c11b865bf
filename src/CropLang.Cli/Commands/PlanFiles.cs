using System.Collections.Concurrent;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Data;
using CropLang.Plans.Page;

namespace CropLang.Cli.Commands;

/// <summary>The files in which a solve saves its plan, each in the format that its name asks for.</summary>
internal sealed class PlanFiles(IReadOnlyList<string> paths, CommandConsole console)
{
    private readonly ConcurrentQueue<Moment> progress = [];
    private readonly ConcurrentDictionary<string, byte[]> inputs = [];

    /// <summary>Reads a saved plan: a sheet if its name says so, otherwise JSON.</summary>
    public static Plan Load(CropModel model, string path)
    {
        var isSheet = FormatOf(path) is ".csv" or ".tsv" or ".txt" or ".xlsx"
            || path.Contains(".xlsx#", StringComparison.OrdinalIgnoreCase);
        return isSheet ? PlanCsv.Load(model, path) : PlanJson.Load(path);
    }

    /// <summary>Reads a file for the compiler, and remembers that it did.</summary>
    public byte[] ReadInput(string path)
    {
        var bytes = TextFiles.FromDisk(path);
        inputs[OutputFile.TargetOf(path)] = bytes;
        return bytes;
    }

    /// <summary>Ends the command if the plan would replace one of the model's own tables or maps.</summary>
    public void CheckThatInputsAreSpared()
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (paths.FirstOrDefault(path => inputs.Keys.Contains(OutputFile.TargetOf(path), comparer)) is { } clash)
        {
            throw new ExitException(
                ExitCode.WrongUsage, $"-o {clash} would replace a file that the model reads; choose another name");
        }
    }

    public void Record(SolveProgress report) =>
        progress.Enqueue(new Moment(report.Elapsed, report.Objective, report.Bound, report.FoundBy));

    public bool TrySave(CropModel? model, SolveResult result)
    {
        string TextFor(string path) => FormatOf(path) switch
        {
            ".csv" => PlanCsv.Write(model!, result.Plan!, UsesSemicolons()),
            ".html" => PlanHtml.WriteWithFinders(model!, result, progress),
            _ => PlanJson.Write(result),
        };

        // JSON and the page can say that there is no plan. An empty sheet would be one, with every plot fallow.
        bool NeedsMore(string path) => FormatOf(path) switch
        {
            ".csv" => result.Plan is null,
            ".html" => model is null,
            _ => false,
        };

        var unwritable = paths.Where(path => !File.Exists(path) && NeedsMore(path)).ToList();
        unwritable.ForEach(path => console.Error.WriteLine($"crop: there is no plan, so '{path}' is not written"));
        var shortfall = result.Plan is null ? "there is no plan" : null;
        if (OutputFile.TrySave(paths.Except(unwritable), TextFor, shortfall, console))
            return true;

        // The chart on the terminal cannot be read back, and the search may have been long.
        var refuge = Path.Combine(Path.GetTempPath(), $"crop-plan-{Guid.NewGuid():N}.json");
        if (result.Plan is not null && OutputFile.TrySave([refuge], TextFor, null, console))
            console.Error.WriteLine($"crop: the plan is saved in '{refuge}' instead");
        return false;
    }

    private static string FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    // A spreadsheet that saves with semicolons would open a file with commas as one column.
    private bool UsesSemicolons() => inputs
        .Where(input => FormatOf(input.Key) == ".csv")
        .Any(input => CsvSheet.Separator(TextEncodings.Decode(input.Key, input.Value).Text) == ';');
}
