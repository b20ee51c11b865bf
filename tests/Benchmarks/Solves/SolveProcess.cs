using System.Diagnostics;
using CropLang.Solver.Highs;
using CropLang.Solver.Numerics;

namespace CropLang.Benchmarks.Solves;

/// <summary>Runs each solve in a process of its own, so that it starts cold, has its own peak memory, and can be stopped.</summary>
internal static class SolveProcess
{
    public const string Command = "single";

    // A peer's library may print too.
    private const string Prefix = "@";

    public static async Task<SolveTrace> RunAsync(Contestant solver, Case model, double limit)
    {
        await Console.Error.WriteLineAsync($"{model.Name}: {solver}");
        var scratch = Directory.CreateTempSubdirectory("crop-benchmark");
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "CropLang.Benchmarks"), [Command, $"{solver}", model.Name, "--time-limit", $"{limit}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            WorkingDirectory = scratch.FullName,
            Environment = { ["CROP_CACHE_DIR"] = scratch.FullName },
        };
        using var child = Process.Start(start)!;
        try
        {
            var (sign, startUp, steps) = await ListenAsync(child, limit);
            return new SolveTrace(solver, sign, startUp, steps, child.PeakWorkingSet64);
        }
        finally
        {
            child.Kill();
            await child.WaitForExitAsync();
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The child's side. Its clock starts once the model is in memory.</summary>
    public static void Serve(Contestant solver, Case source, double limit)
    {
        var model = source.Compile();
        var sign = model.Bound.Objective is { Maximize: true } ? -1 : 1;
        var program = solver switch { Contestant.HiGHS => PeerPrograms.Exported(model), Contestant.CpSat => PeerPrograms.Smallest(source), _ => null };
        var cpSat = solver == Contestant.CpSat ? new CpSatModel(program!) : null;

        var log = new Log(sign);
        if (cpSat is not null)
            cpSat.Solve(limit, log.Plan, log.Bound);
        else if (program is not null)
            SolveOnHighs(program, limit, log);
        else
            log.Report(CropSolver.Solve(model, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(limit) }, log));

        // Stays until the parent has read its peak memory.
        Console.WriteLine($"{Prefix} done");
        Console.In.ReadLine();
    }

    private static async Task<(int Sign, double StartUp, List<Standing> Steps)> ListenAsync(Process child, double limit)
    {
        var (sign, startUp, steps) = (1, 0.0, new List<Standing>());
        using var overdue = new CancellationTokenSource();
        try
        {
            while (await child.StandardOutput.ReadLineAsync().WaitAsync(overdue.Token) is { } line)
            {
                switch (line.Split(' '))
                {
                    case [Prefix, "start", var sense, var elapsed]:
                        startUp = double.Parse(elapsed, null);
                        sign = int.Parse(sense, provider: null);
                        overdue.CancelAfter(TimeSpan.FromSeconds(limit + 1));
                        break;
                    case [Prefix, var seconds, var plan, var bound]:
                        steps.Add(new Standing(double.Parse(seconds, null), double.Parse(plan, null), double.Parse(bound, null)));
                        break;
                    case [Prefix, "done"]:
                        return (sign, startUp, steps);
                }
            }
        }
        catch (OperationCanceledException)
        {
            return (sign, startUp, steps);
        }

        throw new InvalidOperationException($"The solve '{string.Join(' ', child.StartInfo.ArgumentList)}' has failed.");
    }

    private static void SolveOnHighs(LinearProgram program, double seconds, Log log)
    {
        var budget = new Budget(double.PositiveInfinity, CancellationToken.None)
        {
            TimeLimit = Stopwatch.GetTimestamp() + (long)(seconds * Stopwatch.Frequency),
        };
        void Plan(double[] values) => log.Plan(PeerPrograms.CostOf(program, values));
        new ProgramSolver(program, budget, Plan, bound => log.Bound(bound.Value)).Solve();
    }

    private sealed class Log : IProgress<SolveProgress>
    {
        private readonly Lock turn = new();
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly int sign;
        private Standing best = Standing.None;

        public Log(int sign)
        {
            this.sign = sign;
            Console.WriteLine($"{Prefix} start {sign} {(DateTime.Now - Process.GetCurrentProcess().StartTime).TotalSeconds}");
        }

        public void Plan(double cost) => Note(cost, null);

        public void Bound(double cost) => Note(null, cost);

        public void Report(SolveProgress value) => Note(sign * value.Objective, sign * value.Bound);

        public void Report(SolveResult result) => Note(sign * result.Objective, sign * result.Bound);

        private void Note(double? plan, double? bound)
        {
            lock (turn)
            {
                if (!(plan < best.Plan || bound > best.Bound))
                    return;
                best = new Standing(clock.Elapsed.TotalSeconds, Math.Min(best.Plan, plan ?? best.Plan), Math.Max(best.Bound, bound ?? best.Bound));
                Console.WriteLine($"{Prefix} {best.Seconds} {best.Plan} {best.Bound}");
            }
        }
    }
}
