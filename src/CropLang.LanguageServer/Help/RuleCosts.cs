using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;
using static CropLang.LanguageServer.Help.Markdown;

namespace CropLang.LanguageServer.Help;

/// <summary>What a rule costs the solver: rows of the master, or states in the plots' graphs.</summary>
internal static class RuleCosts
{
    public static string Of(Rule rule, CropModel model, CancellationToken cancellation)
    {
        var lowered = model.Lowered;
        if (rule is State state)
        {
            var values = Count(state.High - state.Low + 1, "value");
            return $"**Cost:** a state with {values}. The graphs have {Size(lowered)}.";
        }

        var conflicts = lowered.Conflicts.Count(conflict => ReferenceEquals(conflict.Rule, rule));
        var rows = lowered.Rows.Count(row => ReferenceEquals(row.Rule, rule)) + ((long)lowered.Periods * conflicts);
        if (rule is Requirement or SeparateRule)
            return $"**Cost:** {Count(rows, "row")}.";
        if (lowered.Placement.InMaster.Contains(rule))
            return $"**Cost:** {Count(rows, "row")}, since as states it would make the graphs too large.";
        var inMaster = rows == 0 ? "no rows" : Count(rows, "row");
        return $"**Cost:** {inMaster}. The graphs have {Size(lowered)}{Without(rule, model, cancellation)}.";
    }

    private static string Size(LoweredModel model)
    {
        var states = Count(model.Graphs.Sum(graph => (long)graph.NodeCount), "state");
        var arcs = Count(model.Graphs.Sum(graph => (long)graph.Arcs.Length), "arc");
        return $"{states} and {arcs}";
    }

    private static string Without(Rule rule, CropModel model, CancellationToken cancellation)
    {
        Rule[] Others(IEnumerable<Rule> rules) => [.. rules.Where(each => !ReferenceEquals(each, rule))];
        try
        {
            var (rules, preferences) = (Others(model.Bound.Rules), Others(model.Bound.Preferences));
            var other = model.With(model.Bound with { Rules = rules, Preferences = preferences }, cancellation).Lowered;
            var isPlacedAlike = other.Placement.InMaster.Count == model.Lowered.Placement.InMaster.Count;
            var moved = isPlacedAlike ? "" : ", as other rules then move between rows and states";
            return $"; without this rule, {Size(other)}{moved}";
        }
        catch (Exception error) when (error is ModelException or OperationCanceledException)
        {
            // The rule may be what keeps an expression from failing, or the graphs from growing beyond patience.
            return "";
        }
    }
}
