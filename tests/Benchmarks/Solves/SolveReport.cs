using static CropLang.Benchmarks.Markdown;

namespace CropLang.Benchmarks.Solves;

/// <summary>Whole solves, beside HiGHS and CP-SAT.</summary>
internal static class SolveReport
{
    /// <summary>No cases means all. The large ones are ours alone, and get a third of the time.</summary>
    public static async Task RunAsync(IReadOnlyList<Case> cases, double limit, bool intoDocs)
    {
        cases = cases.Count > 0 ? cases : [.. Case.Reference, .. Case.WholeFarms, .. Case.Large];
        if (await RaceAsync(cases.Except(Case.Large), limit) is [_, ..] races)
        {
            var plot = Repository.PathOf(intoDocs ? "docs/performance.svg" : "out/performance.svg");
            RacePlot.Write(races, plot);
            Publish("solves", $"{RaceTables.Standings(races)}\n\n{RaceTables.Leads(races)}", intoDocs);
            Console.WriteLine($"The plot is {plot}");
            if (races.FindAll(race => Case.WholeFarms.Contains(race.Case)) is [_, ..] farms)
                Publish("farms", RaceTables.Progress(farms), intoDocs);
        }

        var alone = new List<Race>();
        foreach (var model in cases.Intersect(Case.Large))
            alone.Add(new Race(model, limit / 3, await SolveProcess.RunAsync(Contestant.CropLang, model, limit / 3), []));
        if (alone.Count > 0)
            Publish("large", RaceTables.Standings(alone), intoDocs);
    }

    // HiGHS searches on one thread, so two of its solves share the machine.
    private static async Task<List<Race>> RaceAsync(IEnumerable<Case> cases, double limit)
    {
        var races = new List<Race>();
        foreach (var pair in cases.Chunk(2))
        {
            var onHighs = await Task.WhenAll(pair.Select(model => SolveProcess.RunAsync(Contestant.HiGHS, model, limit)));
            foreach (var (model, highs) in pair.Zip(onHighs))
            {
                var ours = await SolveProcess.RunAsync(Contestant.CropLang, model, limit);
                var cpSat = await SolveProcess.RunAsync(Contestant.CpSat, model, limit);
                races.Add(new Race(model, limit, ours, [highs, cpSat]));
            }
        }

        return races;
    }
}
