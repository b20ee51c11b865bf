using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Sweeping;

/// <summary>Every way to take one value from each <c>--set NAME=A,B,C</c>.</summary>
internal sealed class Combinations
{
    // Far more than anyone waits for, so a slip is refused before it fills the memory.
    private const int Most = 100_000;

    public Combinations(IEnumerable<string> words)
    {
        var lists = ModelInput.Settings(words)
            .Select(setting => (setting.Name, Values: ValuesOf(setting.Name, setting.Value)))
            .ToList();
        if (lists.Aggregate(1.0, (count, list) => count * list.Values.Length) > Most)
        {
            throw new ExitException(
                ExitCode.WrongUsage, $"--set: a sweep takes at most {Figures.Count(Most, "combination")}");
        }

        Names = [.. lists.Select(list => list.Name)];
        foreach (var (_, values) in lists)
            All = [.. All.SelectMany(earlier => values.Select(value => (IReadOnlyList<string>)[.. earlier, value]))];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>Each has a value for every name. The last name changes fastest.</summary>
    public IReadOnlyList<IReadOnlyList<string>> All { get; } = [[]];

    public CompileOptions OptionsFor(IReadOnlyList<string> values) =>
        new() { Parameters = Names.Zip(values).ToDictionary() };

    public string Describe(IReadOnlyList<string> values) =>
        Diagnostic.Printable(string.Join(" ", Names.Zip(values, (name, value) => $"{name}={value}")));

    private static string[] ValuesOf(string name, string list)
    {
        var values = list.Split(',', StringSplitOptions.TrimEntries);
        if (!values.Contains(""))
            return values;
        throw new ExitException(
            ExitCode.WrongUsage, $"--set: '{name}={list}' has an empty value; write a list such as {name}=1,2,5");
    }
}
