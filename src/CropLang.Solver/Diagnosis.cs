using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Solver.Numerics;
using CropLang.Solver.Portfolio;

namespace CropLang.Solver;

/// <summary>Finds why a model has no plan, by leaving statements out for as long as the rest is proven to have none.</summary>
internal sealed class Diagnosis(CropModel model, SolveOptions options, CancellationToken cancellation)
{
    // In seconds: about the most that a timer takes.
    private const double LongestWait = 1e6;

    private readonly IReadOnlyList<Rule> all = model.Bound.Rules;

    public Contradiction Run()
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(TimeSpan.FromSeconds(Math.Min(options.TimeLimit.TotalSeconds, LongestWait)));
        return Run(Budget.Of(options.ExpectedWork, timeout.Token));
    }

    private Contradiction Run(Budget budget)
    {
        var (needed, undecided) = (new List<Rule>(all), new List<Rule>());
        var forSet = budget.Share(0.6);

        // States go last: other rules are easier to act on. Among many statements, whole runs go first.
        List<Rule> candidates = [.. all.Where(rule => rule is not State), .. all.OfType<State>()];
        for (var size = candidates.Count / 4; size > 2; size /= 2)
        {
            foreach (var run in candidates.Intersect(needed).Chunk(size).ToList())
            {
                if (Solve([.. needed.Except(run)], null, forSet.Share(0.05))?.Status == SolveStatus.Infeasible)
                    needed.RemoveAll(run.Contains);
            }
        }

        // What the first pass cannot decide in its time gets a second, in a smaller model.
        foreach (var pass in new[] { candidates.FindAll(needed.Contains), undecided })
        {
            List<Rule> rules = [.. pass];
            undecided.Clear();
            foreach (var (i, rule) in rules.Index())
            {
                var status = Solve([.. needed.Except([rule])], null, forSet.Share(1.0 / (rules.Count - i + (pass == undecided ? 0 : 2))))?.Status;
                if (status == SolveStatus.Infeasible)
                    needed.Remove(rule);
                else if (status is null or SolveStatus.Unknown)
                    undecided.Add(rule);
            }
        }

        var left = needed.OfType<Requirement>().Count();
        return new Contradiction(
            [.. needed.Select(rule => new ConflictingStatement(
                rule.Location.Source.Path, rule.Location.Line, rule is KeepRule ? "what is kept of this plan" : rule.Location.Text,
                rule is Requirement ? Concede(rule, needed, budget.Share(1.0 / left--)) : null))],
            undecided.Count == 0);
    }

    private Concession? Concede(Rule rule, List<Rule> needed, Budget until)
    {
        var whole = Solve([.. all.Except([rule])], rule, until.Share(0.7));
        var result = whole?.Plan is not null || needed.Count == all.Count ? whole : Solve([.. needed.Except([rule])], rule, until);
        return result is { Objective: { } amount }
            ? new Concession(amount, result.Status == SolveStatus.Optimal, result == whole, [.. result.Breaches.Select(breach => breach.Diagnostic.Message)])
            : null;
    }

    // Null if there is no time, or an expression has no value on a move that only a missing rule kept out.
    private SolveResult? Solve(List<Rule> rules, Rule? yielding, Budget until)
    {
        // Expressions read the states, so one that is left out stays, and stops at the ends of its range.
        List<Rule> kept = [.. all.Where(rule => rule is State || rules.Contains(rule)).Select(rule => rule is State state && !rules.Contains(rule) ? state with { Saturates = true } : rule)];
        var bound = model.Bound with
        {
            Rules = kept,
            States = [.. kept.OfType<State>()],
            Preferences = yielding is null ? [] : [yielding with { Weight = 1 }],
            Objective = yielding is null ? null : new Objective(yielding.Location, false, new Constant(yielding.Location, Value.Of(0))),
        };
        if (until.IsSpent)
            return null;
        try
        {
            var smaller = model.With(bound, until.Token);
            WorkClock.Spend(Effort.Lowering * smaller.Lowered.Graphs.Sum(graph => (double)graph.Arcs.Length));
            var limited = new SolveOptions
            {
                TimeLimit = options.TimeLimit,
                WorkLimit = Math.Max(0, until.Left),
                Threads = options.Threads,
                Seed = options.Seed,
                Pricing = PricingMode.Interpreted,
            };
            var run = new SolveRun(smaller, limited, null);
            var result = run.Solve(Workers.Run, until.Token);
            WorkClock.Spend(run.Work);
            return result;
        }
        catch (Exception error) when (error is ModelException or OperationCanceledException)
        {
            return null;
        }
    }
}
