using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Solver.Numerics;
using CropLang.Solver.Portfolio;

namespace CropLang.Solver;

/// <summary>
/// Finds why a model has no plan, by leaving statements out for as long as the rest is proven to have none.
/// </summary>
internal sealed class Diagnosis(CropModel model, SolveOptions options, CancellationToken cancellation)
{
    // In seconds: about the most that a timer takes.
    private const double LongestWait = 1e6;

    // The set comes first, and the rest of the work says how far its members would have to give.
    private const double SetShare = 0.6;

    // Leaving out a whole run of statements is a guess, so each gets little.
    private const double RunShare = 0.05;

    // What a statement must give in the whole model tells more than what it must give in the set.
    private const double WholeShare = 0.7;

    private readonly IReadOnlyList<Rule> all = model.Bound.Rules;
    private readonly List<Rule> needed = [.. model.Bound.Rules];

    public Contradiction Run()
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(TimeSpan.FromSeconds(Math.Min(options.TimeLimit.TotalSeconds, LongestWait)));
        return Run(Budget.Of(options.ExpectedWork, timeout.Token));
    }

    private Contradiction Run(Budget budget)
    {
        // States go last: other rules are easier to act on.
        List<Rule> candidates = [.. all.Where(rule => rule is not State), .. all.OfType<State>()];
        var forSet = budget.Share(SetShare);
        DropRuns(candidates, forSet);

        // What the first pass cannot decide in its time gets a second, in a smaller model.
        var undecided = DropEach(candidates.FindAll(needed.Contains), forSet, sharesKept: 2);
        undecided = DropEach(undecided, forSet, sharesKept: 0);

        var statements = new List<ConflictingStatement>();
        foreach (var (i, rule) in needed.Index())
        {
            var left = needed.Skip(i).OfType<Requirement>().Count();
            var concession = rule is Requirement ? Concede(rule, budget.Share(1.0 / left)) : null;
            var text = rule is KeepRule ? "what is kept of this plan" : rule.Location.Text;
            statements.Add(new ConflictingStatement(rule.Location.Source.Path, rule.Location.Line, text, concession));
        }

        return new Contradiction(statements, undecided.Count == 0);
    }

    // Among many statements, whole runs go first.
    private void DropRuns(List<Rule> candidates, Budget budget)
    {
        for (var size = candidates.Count / 4; size > 2; size /= 2)
        {
            foreach (var run in candidates.Intersect(needed).Chunk(size).ToList())
            {
                if (Solve([.. needed.Except(run)], null, budget.Share(RunShare))?.Status == SolveStatus.Infeasible)
                    needed.RemoveAll(run.Contains);
            }
        }
    }

    // Gives those that it could not decide.
    private List<Rule> DropEach(List<Rule> rules, Budget budget, int sharesKept)
    {
        var undecided = new List<Rule>();
        foreach (var (i, rule) in rules.Index())
        {
            var own = budget.Share(1.0 / (rules.Count - i + sharesKept));
            var status = Solve([.. needed.Except([rule])], null, own)?.Status;
            if (status == SolveStatus.Infeasible)
                needed.Remove(rule);
            else if (status is null or SolveStatus.Unknown)
                undecided.Add(rule);
        }

        return undecided;
    }

    private Concession? Concede(Rule rule, Budget until)
    {
        var whole = Solve([.. all.Except([rule])], rule, until.Share(WholeShare));
        var isWhole = whole?.Plan is not null || needed.Count == all.Count;
        var result = isWhole ? whole : Solve([.. needed.Except([rule])], rule, until);
        if (result is not { Objective: { } amount })
            return null;
        var breaches = result.Breaches.Select(breach => breach.Diagnostic.Message);
        return new Concession(amount, result.Status == SolveStatus.Optimal, isWhole, [.. breaches]);
    }

    // Null if there is no time, or an expression has no value on a move that only a missing rule kept out.
    private SolveResult? Solve(List<Rule> rules, Rule? yielding, Budget until)
    {
        // Expressions read the states, so one that is left out stays, and stops at the ends of its range.
        Rule? Kept(Rule rule) => rule switch
        {
            _ when rules.Contains(rule) => rule,
            State state => state with { Saturates = true },
            _ => null,
        };

        List<Rule> kept = [.. all.Select(Kept).OfType<Rule>()];
        var bound = model.Bound with
        {
            Rules = kept,
            States = [.. kept.OfType<State>()],
            Preferences = yielding is null ? [] : [yielding with { Weight = 1 }],
            Objective = yielding?.Location is { } at ? new Objective(at, false, new Constant(at, Value.Of(0))) : null,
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
