using CropLang.Solver.Core;

namespace CropLang.Solver.Methods;

/// <summary>
/// Solves <c>count any</c> where rules hold plot by plot outside the graph. Plans come from the model with so many spare
/// plots. Any plan that it misses has more plots than that, and the relaxation bounds those. The number doubles until
/// the two sides meet.
/// </summary>
internal static class SparePlots
{
    private const int MostSpares = 4096;

    public static Outcome Solve(SolveRun run, Deadline deadline)
    {
        var relaxed = run.Solve(run.Model.Lowered, deadline.Share(0.2), null);
        var outcome = new Outcome(run.Model.Lowered, null, relaxed.IsUnbounded ? double.NegativeInfinity : relaxed.Bound, IsOptimal: false);
        bool IsWithin(double gap) => outcome.Best is not null && outcome.Cost - outcome.Bound <= (gap * Math.Abs(outcome.Cost)) + 1e-12;
        bool IsSettled() => deadline.HasPassed || double.IsPositiveInfinity(outcome.Bound) || IsWithin(Math.Max(run.Options.Gap, Scoreboard.ProofGap));

        var spares = Math.Clamp(relaxed.IsUnbounded ? 0 : relaxed.Best?.Columns.Count ?? 0, 2, MostSpares);
        try
        {
            if (run.Options.Start is { } start)
                outcome = run.Solve(run.Model.Relower(Math.Clamp(start.Plots.Count, 1, MostSpares), 0, deadline.Token), deadline.Within(0), null) with { Bound = outcome.Bound };
            for (; spares <= MostSpares && !IsSettled(); spares *= 2)
            {
                var more = run.Solve(run.Model.Relower(null, spares + 1, deadline.Token), deadline.Share(0.1), null);
                var (known, ofMore) = (outcome, more.IsUnbounded ? double.NegativeInfinity : more.Bound);
                Outcome Merge(Outcome few) =>
                    (few.Cost < known.Cost ? few : known) with { Bound = Math.Min(Math.Min(few.Cost, known.Cost), Math.Max(known.Bound, Math.Min(few.Bound, ofMore))) };

                // Once more plots cannot help, all the time left goes to these.
                var share = ofMore >= outcome.Cost ? 1 : 0.4;
                outcome = Merge(run.Solve(run.Model.Relower(spares, 0, deadline.Token), deadline.Share(share), few => run.Report(Merge(few))));
                if (share < 1 && ofMore >= outcome.Cost)
                    spares = (spares + 1) / 2;
            }
        }
        catch (OperationCanceledException) when (deadline.Token.IsCancellationRequested)
        {
            // The best so far stands.
        }

        return outcome with { IsOptimal = IsWithin(Scoreboard.ProofGap) };
    }
}
