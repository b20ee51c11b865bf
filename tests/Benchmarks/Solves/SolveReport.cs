using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Solves;

/// <summary>Whole solves, beside HiGHS and CP-SAT.</summary>
internal static class SolveReport
{
    /// <summary>No cases means all. The large ones are ours alone, and get a third of the time.</summary>
    public static async Task RunAsync(IReadOnlyList<Case> cases, double limit, bool intoDocs)
    {
        cases = cases.Count > 0 ? cases : [.. Case.Reference, .. Case.Large];
        var (races, alone) = (new List<Race>(), new List<Race>());

        // HiGHS searches on one thread, so two of its solves share the machine.
        foreach (var pair in cases.Except(Case.Large).Chunk(2))
        {
            foreach (var (model, highs) in pair.Zip(await Task.WhenAll(pair.Select(model => SolveProcess.RunAsync(Contestant.HiGHS, model, limit)))))
                races.Add(new Race(model, limit, await SolveProcess.RunAsync(Contestant.CropLang, model, limit), [highs, await SolveProcess.RunAsync(Contestant.CpSat, model, limit)]));
        }

        if (races.Count > 0)
        {
            var plot = Repository.PathOf(intoDocs ? "docs/performance.svg" : "out/performance.svg");
            RacePlot.Write(races, plot);
            Publish("solves", $"{Standings(races, limit)}\n\n{Leads(races)}", intoDocs);
            Console.WriteLine($"The plot is {plot}");
        }

        foreach (var model in cases.Intersect(Case.Large))
            alone.Add(new Race(model, limit / 3, await SolveProcess.RunAsync(Contestant.CropLang, model, limit / 3), []));
        if (alone.Count > 0)
            Publish("large", Standings(alone, limit / 3), intoDocs);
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
