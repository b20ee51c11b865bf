using System.CommandLine;
using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Commands;

/// <summary>The flags that steer a solve.</summary>
internal sealed class SolverFlags
{
    private static readonly SolveOptions Defaults = new();

    private readonly Option<double> timeLimit;

    private readonly FormulationFlags formulation;

    private readonly Option<double> gap = Number(
        "--gap", "G", "Stops at this gap, such as 0.01 or 1%", Defaults.Gap,
        "a fraction or percentage, 0 or more", value => value >= 0);

    private readonly Option<double> workLimit = Number(
        "--work-limit", "N", "Limit on the work, in units of about a second of one core; with --threads 1, runs repeat",
        fallback: null, "a number above 0", IsLimit);

    private readonly Option<double> threads = Number(
        "--threads", "N", "How many threads search", Defaults.Threads,
        "a whole number from 1 to 256", WholeBetween(1, 256));

    private readonly Option<double> seed = Number(
        "--seed", "N", "Seeds the random choices", Defaults.Seed,
        "a whole number of at most 32 bits", WholeBetween(int.MinValue, uint.MaxValue));

    private readonly Option<double> clusterSize = Number(
        "--cluster-size", "N", "The most plots in a cluster of lc, ld, cglc and cgld", Defaults.ClusterSize,
        "a whole number from 1 to 1000", WholeBetween(1, 1000));

    private readonly Option<string> method = Choice.Option(
        "--method", "How to solve", Defaults.Method, [.. CropSolver.Methods]);

    private readonly Option<string> pricing = Choice.Option(
        "--pricing", "Which pricing kernel to use", fallback: "auto", "auto", "generated", "interpreted");

    public SolverFlags(Command command, string limited)
    {
        timeLimit = Number(
            "--time-limit", "SECONDS", $"Wall-clock limit for {limited}", Defaults.TimeLimit.TotalSeconds,
            "a number of seconds above 0", IsLimit);
        foreach (var option in new Option[] { timeLimit, workLimit, gap, method, pricing, threads, seed, clusterSize })
            command.Add(option);
        formulation = new FormulationFlags(command);
    }

    public SolveOptions In(ParseResult parsed) => new()
    {
        TimeLimit = TimeSpan.FromSeconds(parsed.GetValue(timeLimit)),
        WorkLimit = parsed.GetValue(workLimit) is > 0 and var work ? work : null,
        Gap = parsed.GetValue(gap),
        Method = parsed.GetRequiredValue(method),
        Pricing = Enum.Parse<PricingMode>(parsed.GetRequiredValue(pricing), ignoreCase: true),
        Formulation = formulation.FormulationIn(parsed),
        AdjacencyRows = formulation.RowsIn(parsed),
        ClusterSize = (int)parsed.GetValue(clusterSize),
        Threads = (int)parsed.GetValue(threads),
        Seed = unchecked((int)(long)parsed.GetValue(seed)),
    };

    private static bool IsLimit(double value) => value is > 0 and < 1e9;

    private static Func<double, bool> WholeBetween(double least, double most) =>
        value => value >= least && value <= most && double.IsInteger(value);

    private static Option<double> Number(
        string name, string helpName, string description, double? fallback, string expected, Func<double, bool> isValid)
    {
        return new(name)
        {
            Description = description,
            HelpName = helpName,
            DefaultValueFactory = fallback is { } given ? _ => given : null,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (Value.Parse(text) is { Kind: ValueKind.Number, Number: var number } && isValid(number))
                    return number;
                result.AddError($"{name} takes {expected}, not '{text}'.");
                return fallback ?? 0;
            },
        };
    }
}
