using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Solves;

/// <summary>Whole solves, beside HiGHS and CP-SAT.</summary>
internal static class SolveReport
{
    /// <summary>No cases means all. The large ones are ours alone, and get a third of the time.</summary>
    public static void Run(IReadOnlyList<Case> cases, double limit, bool intoDocs)
    {
        cases = cases.Count > 0 ? cases : [.. Case.Reference, .. Case.Large];
        List<Race> races = [.. cases.Except(Case.Large).Chunk(2).SelectMany(pair => RunRaces(pair, limit))];
        if (races.Count > 0)
        {
            var plot = Repository.PathOf(intoDocs ? "docs/performance.svg" : "out/performance.svg");
            RacePlot.Write(races, plot);
            Publish("solves", $"{Standings(races, limit)}\n\n{Leads(races)}", intoDocs);
            Console.WriteLine($"The plot is {plot}");
        }

        List<Race> alone = [.. cases.Intersect(Case.Large).Select(large => new Race(large, limit / 3, SolveProcess.Run(Contestant.CropLang, large, limit / 3).Result, []))];
        if (alone.Count > 0)
            Publish("large", Standings(alone, limit / 3), intoDocs);
    }

    // HiGHS searches on one thread, so two of its solves share the machine.
    private static List<Race> RunRaces(Case[] pair, double limit)
    {
        var highs = Task.WhenAll(pair.Select(model => SolveProcess.Run(Contestant.HiGHS, model, limit))).Result;
        return [.. pair.Select((model, i) => new Race(model, limit, SolveProcess.Run(Contestant.CropLang, model, limit).Result, [highs[i], SolveProcess.Run(Contestant.CpSat, model, limit).Result]))];
    }

    private static string Standings(List<Race> races, double limit)
    {
        double[] times = [.. new[] { 1.0, 10 }.Where(time => time < limit), limit];
        static string Objective(double cost, int sign) => double.IsFinite(cost) ? ((sign * cost) + 0.0).ToString(Math.Abs(cost) < 1e6 ? "#,0.##" : "#,0", null) : "none";
        return Table(
            2,
            ["Case", "Solver", .. times.SelectMany(time => new[] { $"Plan, {time:0.#} s", "Bound" }), "Peak MB"],
            races.SelectMany(race => race.Traces.Select(trace => (string[])
            [
                trace == race.Ours ? $"`{race.Case.Name}` ({(trace.Sign < 0 ? "max" : "min")})" : "", trace.Name,
                .. times.Select(trace.At).SelectMany(standing => new[] { Objective(standing.Plan, trace.Sign), Objective(standing.Bound, trace.Sign) }),
                $"{trace.PeakBytes / 1e6:N0}",
            ])));
    }

    private static string Leads(List<Race> races)
    {
        var table = Table(2, ["Case", "Better peer", "Has its last plan after (s)", "We match it after (s)", "Times sooner"], races.Select(race => new[]
        {
            $"`{race.Case.Name}`", double.IsFinite(race.Target) ? race.Rival.Name : "neither has a plan", Rounded(race.RivalSeconds),
            race.IsLost ? "never" : Rounded(race.OurSeconds), race.IsLost ? "" : Rounded(race.RivalSeconds / race.OurSeconds),
        }));

        var (won, lost) = (races.Where(race => !race.IsLost).ToList(), races.Where(race => race.IsLost).Select(race => $"`{race.Case.Name}`").ToList());
        var mean = won.Count == 0 ? "" : $"In geometric mean over the {won.Count} cases in which we match it, we have the better peer's plan "
            + $"**{Rounded(GeometricMean(won.Select(race => race.RivalSeconds / race.OurSeconds)))} times** sooner than that peer has,\n"
            + $"and {Rounded(GeometricMean(won.Select(race => race.Limit / race.OurSeconds)))} times sooner than the time limit. ";
        return $"{table}\n\n{mean}" + (lost.Count == 0 ? "Our plan at the limit is never worse." : $"Our plan at the limit is worse on {string.Join(", ", lost)}.");
    }
}
