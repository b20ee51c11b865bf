using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Binds states and the rules about rotations and neighbours.</summary>
internal sealed class RuleBinder(Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    private const int StateLimit = 1_000_000;
    private const double MaxWeight = 1e12;

    public (State State, Expression? Start) State(StateSyntax syntax)
    {
        symbols.Recorder?.ReadSettings(syntax.Block, Scope.Plot);
        var settings = Settings.Of(syntax.Block, diagnostics, isState: true);
        settings.RejectAllBut(diagnostics, "state setting", "start");
        var lines = syntax.Block.Transitions;
        foreach (var unreachable in lines.SkipWhile(line => line.Condition is not null).Skip(1))
        {
            const string Problem = "this line stands after 'otherwise' and can never apply";
            diagnostics.Add(NameErrors.Malformed(unreachable.Location, Problem, "put 'otherwise' last"));
        }

        var transitions = new List<(Expression?, Expression)>();
        foreach (var line in lines)
        {
            diagnostics.Try(() =>
            {
                ExpressionSyntax[] written = line.Condition is null ? [line.Value] : [line.Value, line.Condition];
                var parts = binder.BindAll(Scope.Planting, written);
                transitions.Add((parts.ElementAtOrDefault(1), parts[0]));
            });
        }

        var at = syntax.Range.Location;
        var range = binder.Evaluate(syntax.Range);
        if (range.Kind != ValueKind.Range)
            throw range.IsNot("a range such as 0..4", at);
        int Limit(Value end, int least, string what) =>
            Conversions.Whole(end.AsNumber(binder.Farm, at), least, StateLimit, what, at);
        var low = Limit(range.Items[0], -StateLimit, "the lowest value of a state");
        var high = Limit(range.Items[1], low, "the highest value of this state");
        var start = settings["start"] is { } setting ? binder.Bind(setting.Value!, Scope.Plot) : null;
        return (new State(syntax.Location, syntax.Name.Text, low, high, transitions), start);
    }

    public ForbidRule Forbid(ForbidSyntax syntax)
    {
        Expression condition = new Constant(syntax.Location, Value.Of(true));
        if (syntax.Condition is { } written)
            diagnostics.Try(() => condition = binder.Bind(written, Scope.Planting));
        return new ForbidRule(syntax.Location, binder.Set(syntax.Set), condition);
    }

    public WaitRule Wait(WaitSyntax syntax)
    {
        IReadOnlyList<CropPairing> pairings = [];
        diagnostics.Try(() => pairings = Pairings(syntax.Pairing));
        return new WaitRule(syntax.Location, pairings, binder.Bind(syntax.Duration, Scope.Wait));
    }

    public SeparateRule Separate(SeparateSyntax syntax) => new(syntax.Location, Pairings(syntax.Pairing));

    public Rule Include(IncludeSyntax syntax)
    {
        symbols.Recorder?.Read(Scope.Constant, syntax.Duration);
        var set = binder.Set(syntax.Set);
        if (syntax.Duration is not { } duration)
            return new IncludeRule(syntax.Location, set);
        if (set is not { HasFallow: true, Members.Count: 1 })
        {
            throw new ModelException(NameErrors.Malformed(
                syntax.Location,
                "only fallow is included for a duration",
                "for crops, write: require each plot: standing(1 of clover) >= 3"));
        }

        var periods = binder.Evaluate(duration).AsPeriods(binder.Farm, 0, "a fallow", duration.Location);
        return new IncludeFallowRule(syntax.Location, periods);
    }

    /// <summary>
    /// The weight of a preference. A faulty one is reported, and does not hide the errors of its rule.
    /// </summary>
    public double Weight(ExpressionSyntax syntax)
    {
        var weight = 1.0;
        diagnostics.Try(() => weight = binder.Evaluate(syntax).AsNumber(binder.Farm, syntax.Location));
        if (weight is not (> 0 and <= MaxWeight))
        {
            const string Allowed = "more than 0, and at most 1e12";
            diagnostics.Add(ValueErrors.OutOfRange(syntax.Location, "a weight", Numbers.Plain(weight), Allowed));
        }

        return weight;
    }

    /// <summary>The crops and fallow, by their value of a constant attribute. Those without it are left out.</summary>
    public IReadOnlyList<(Value Value, CropSet Crops)> GroupByAttribute(NameSyntax attribute)
    {
        symbols.CheckAttribute(attribute, PlaceParts.Crop);
        var at = attribute.Location;
        var access = new AttributeAccess(at, new PlaceName(at, "crop"), attribute.Text);
        return [.. binder.Farm.Crops
            .Select(crop => (crop, value: access.Evaluate(new Place(binder.Farm) { Crop = crop })))
            .Where(pair => pair.value.Kind != ValueKind.Missing)
            .GroupBy(pair => pair.value.Name ?? throw pair.value.IsNot("text or a number", at))
            .Select(group => (group.First().value, new CropSet(group.Select(pair => pair.crop))))];
    }

    private IReadOnlyList<CropPairing> Pairings(PairingSyntax syntax)
    {
        if (syntax.Same is null)
        {
            binder.BindAll(Scope.Constant, syntax.From!, syntax.To!);
            return [new CropPairing(binder.Set(syntax.From!), binder.Set(syntax.To!))];
        }

        symbols.Recorder?.Read(Scope.Crop, syntax.Same);
        var groups = syntax.Same.Text == "crop"
            ? binder.Farm.Crops.Select(crop => new[] { crop }.AsEnumerable())
            : GroupByAttribute(syntax.Same).Select(group => group.Crops.Members);
        return [.. groups
            .Select(group => new CropSet(group.Where(crop => !crop.IsFallow)))
            .Where(set => set.Members.Count > 0)
            .Select(set => new CropPairing(set, set))];
    }
}
