using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CropLang.Cli.Reports;
using CropLang.Cli.Terminal;

namespace CropLang.Cli.Commands;

/// <summary><c>--start</c> and <c>--keep</c>: planning again from a saved plan.</summary>
internal sealed partial class ReplanFlags
{
    private const string PeriodRange = @"[0-9]{1,5}(\.\.[0-9]{1,5})?";
    private const string PlotList = "plots=(?<plots>((?! periods=).)+)";
    private const string PeriodList = $"periods=(?<periods>{PeriodRange}(, ?{PeriodRange})*)";

    private readonly Option<string> start = new("--start")
    {
        Description = "Begins from a saved plan (JSON, CSV or .xlsx), which may be edited",
        HelpName = "PLAN",
    };

    private readonly Option<string[]> keep = new("--keep")
    {
        Description = "Holds part of that plan fixed: "
            + "plots=north,east or periods=1..4 or \"plots=north periods=1,2\"; may repeat",
        HelpName = "WHAT",
    };

    public ReplanFlags(Command command)
    {
        keep.Validators.Add(result =>
        {
            if (result.GetResult(start) is null)
                result.AddError("--keep needs --start, which names the plan to keep to.");
            foreach (var token in result.Tokens.Where(token => !Part().IsMatch(token.Value)))
            {
                result.AddError(
                    $"--keep takes plots=north,east or periods=1..4 or both in one word, not '{token.Value}'.");
            }
        });
        command.Add(start);
        command.Add(keep);
    }

    /// <summary>The model with all that is to be kept, and the plan to begin from.</summary>
    public (CropModel Model, Plan? Start) Apply(
        ParseResult parsed, CropModel model, CommandConsole console, CancellationToken cancellation)
    {
        if (parsed.GetValue(start) is not { } path)
            return (model, null);

        // A plan that breaks rules is still a start.
        // A name that the model lacks may be a slip, so it is not passed over in silence.
        var plan = PlanFiles.Load(model, path);
        if (PlanVerifier.Verify(model, plan).Violations is [var first, ..] faults)
        {
            console.Error.WriteLine(Diagnostic.Printable(
                $"crop: '{path}' is only a guide, since it has {Figures.Count(faults.Count, "fault")} "
                + $"(crop verify lists them), first: {first.Diagnostic.Message}"));
        }

        foreach (var part in parsed.GetValue(keep) ?? [])
        {
            var groups = Part().Match(part).Groups;
            try
            {
                var plots = groups["plots"].Success ? Plots(groups["plots"].Value, model) : null;
                var periods = groups["periods"].Success ? Periods(groups["periods"].Value) : null;
                model = model.Keeping(plan, plots, periods, cancellation);
            }
            catch (ArgumentException error)
            {
                throw new ExitException(ExitCode.WrongUsage, $"--keep {part}: {error.Message}");
            }
        }

        return (model, plan);
    }

    [GeneratedRegex($"^(?=.)({PlotList})?((^| ){PeriodList})?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Part();

    private static string[] Plots(string list, CropModel model) =>
        model.Bound.Plots.Any(plot => plot.Name == list) ? [list] : list.Split(',', StringSplitOptions.TrimEntries);

    private static List<int> Periods(string list) => [.. list.Split(',').SelectMany(PeriodsInRange)];

    private static IEnumerable<int> PeriodsInRange(string range)
    {
        var ends = range.Split("..").Select(end => int.Parse(end, CultureInfo.InvariantCulture)).ToList();
        var (first, last) = (ends[0], ends[^1]);
        return first <= last
            ? Enumerable.Range(first, last - first + 1)
            : throw new ArgumentException($"{range} runs backwards");
    }
}
