using System.CommandLine;

namespace CropLang.Benchmarks.Versus;

/// <summary>Holds a new <c>crop</c> binary to an old one, on the reference cases.</summary>
internal static class VersusCommand
{
    public static Command Create()
    {
        var old = new Argument<FileInfo>("old") { Description = "The crop binary to compare with" }.AcceptExistingOnly();
        var current = new Argument<FileInfo>("new") { Description = "The crop binary to judge" }.AcceptExistingOnly();
        var seconds = new Option<double>("--seconds") { Description = "For each solve", DefaultValueFactory = _ => 10 };
        var threads = new Option<int>("--threads")
        {
            Description = "For each solve",
            DefaultValueFactory = _ => new SolveOptions().Threads,
        };
        var only = new Option<string>("--only") { Description = "Runs only the rows whose file and settings contain this" };
        var cases = new Option<string>("--cases") { Description = "A folder with an expected.csv; by default tests/cases" };
        var command = new Command("versus", "Solves the reference cases with two crop binaries, and flags what got worse")
        {
            old, current, seconds, threads, only, cases,
        };
        command.SetAction(async parsed =>
        {
            var folder = parsed.GetValue(cases) ?? Repository.PathOf("tests/cases");
            var table = Path.GetFullPath(Path.Combine(folder, "expected.csv"));
            if (!File.Exists(table))
                return Refuse($"There is no {table}.");
            var wanted = parsed.GetValue(only) ?? "";
            var rows = ExpectedRow.Read(table).FindAll(row => row.Name.Contains(wanted, StringComparison.Ordinal));
            if (rows.Count == 0)
                return Refuse($"No row of {table} matches.");
            if (parsed.GetValue(seconds) is not > 0 || parsed.GetValue(threads) < 1)
                return Refuse("--seconds and --threads must be above 0.");

            using var oldBinary = new CropBinary(parsed.GetRequiredValue(old), parsed.GetValue(threads));
            using var newBinary = new CropBinary(parsed.GetRequiredValue(current), parsed.GetValue(threads));
            return await VersusReport.RunAsync(rows, oldBinary, newBinary, parsed.GetValue(seconds)) ? 0 : 1;
        });
        return command;
    }

    private static int Refuse(string reason)
    {
        Console.Error.WriteLine(reason);
        return 2;
    }
}
