using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Solves;

/// <summary>The results of some races, in Markdown.</summary>
internal static class RaceTables
{
    // When the plans are shown before the limit, in seconds.
    private const double VeryEarly = 3;
    private const double Early = 10;

    public static string Standings(IReadOnlyList<Race> races)
    {
        static string[] Line(Race race, SolveTrace trace)
        {
            var last = trace.At(race.Limit);
            return
            [
                trace == race.Ours ? $"`{race.Case.Name}` ({(trace.Sign < 0 ? "max" : "min")})" : "",
                trace.Name,
                Seconds(trace.SecondsToReach(double.PositiveInfinity), race.Limit),
                Objective(last.Plan, trace.Sign),
                Objective(last.Bound, trace.Sign),
                double.IsFinite(last.Gap) ? $"{100 * last.Gap:N2}%" : "",
                Rounded(trace.PrimalIntegral(race.Best, race.Limit)),
                $"{trace.PeakBytes / 1e6:N0}",
            ];
        }

        return Table(
            2,
            ["Case", "Solver", "First plan (s)", $"Plan, {races[0].Limit:0.#} s", "Bound", "Gap", "Primal integral (s)", "Peak MB"],
            races.SelectMany(race => race.Traces, Line));
    }

    public static string Leads(IReadOnlyList<Race> races)
    {
        static string[] Line(Race race) =>
        [
            $"`{race.Case.Name}`",
            double.IsFinite(race.Target) ? race.Rival.Name : "neither has a plan",
            Rounded(race.RivalSeconds),
            Seconds(race.OurSeconds, race.Limit),
            race.IsLost ? "" : Rounded(race.Ours.StartUp + race.OurSeconds),
            race.IsLost ? "" : Rounded(race.TimesSooner),
        ];
        string[] header =
            ["Case", "Better peer", "Has its last plan after (s)", "We match it after (s)", "From process start", "Times sooner"];

        var won = races.Where(race => !race.IsLost).ToList();
        string Mean(Func<Race, double> ratio) => Rounded(GeometricMean(won.Select(ratio)));
        var mean = won.Count == 0 ? "" :
            $"In geometric mean over the {won.Count} cases in which we match it, we have the better peer's plan "
            + $"**{Mean(race => race.TimesSooner)} times** sooner than that peer has.\n"
            + $"With times under {Race.Tie} s as measured that is {Mean(race => race.RivalSeconds / race.OurSeconds)} times, "
            + $"and with our clock from the start of the process {Mean(race => race.RivalSeconds / (race.Ours.StartUp + race.OurSeconds))} times.\n";
        var verdict = races.SelectMany(race => race.Defeats()).ToList() is [_, ..] defeats
            ? string.Join("; ", defeats) + "."
            : "No peer ends with a better plan or bound, or has its last plan sooner.";
        return $"{Table(2, header, races.Select(Line))}\n\n{mean}{verdict}";
    }

    /// <summary>Our plans on the way, each as the share by which it beats the best known by other means.</summary>
    public static string Progress(IReadOnlyList<Race> races)
    {
        double[] times = [.. new[] { VeryEarly, Early }.Where(time => time < races[0].Limit), races[0].Limit];
        string[] Line(Race race)
        {
            var known = race.Case.BestKnown!.Value;
            string Ahead(double time) => race.Ours.At(time).Plan is var cost && double.IsFinite(cost)
                ? $"{100 * ((race.Ours.Sign * known) - cost) / Math.Abs(known):+0.00;−0.00;0.00}%"
                : "none";
            return [$"`{race.Case.Name}`", Objective(known, sign: 1), .. times.Select(Ahead)];
        }

        return Table(1, ["Case", "Reference", .. times.Select(time => $"Ahead at {time:0.#} s")], races.Select(Line));
    }

    private static string Seconds(double seconds, double limit) => seconds > limit ? "never" : Rounded(seconds);

    private static string Objective(double cost, int sign) =>
        double.IsFinite(cost) ? ((sign * cost) + 0.0).ToString(Math.Abs(cost) < 1e4 ? "#,0.##" : "#,0", null) : "none";
}
