using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>
/// Resolves the names in expressions, checks that plan quantities enter linearly, and folds constants.
/// </summary>
internal sealed class ExpressionBinder(IFarm farm, Symbols symbols, DiagnosticBag diagnostics)
{
    private static readonly Dictionary<string, AggregateKind> Aggregates = new()
    {
        ["total"] = AggregateKind.Total,
        ["standing"] = AggregateKind.Standing,
        ["harvested"] = AggregateKind.Harvested,
    };

    public IFarm Farm { get; } = farm;

    public Expression Bind(ExpressionSyntax syntax, Scope scope)
    {
        symbols.Recorder?.Read(scope, syntax);
        using var level = Nesting.Enter(syntax.Location);
        var expression = Convert(syntax, scope);
        CheckLinear(expression);
        return Fold(expression);
    }

    /// <summary>Binds each one, so that all their errors are reported.</summary>
    public Expression[] BindAll(Scope scope, params IEnumerable<ExpressionSyntax> operands)
    {
        var bound = new List<Expression>();
        var failed = false;
        foreach (var operand in operands)
            failed |= !diagnostics.Try(() => bound.Add(Bind(operand, scope)));
        return failed ? throw new AlreadyReportedException() : [.. bound];
    }

    public Value Evaluate(ExpressionSyntax syntax) => Bind(syntax, Scope.Constant).Evaluate(new Place(Farm));

    public int Whole(ExpressionSyntax syntax, int least, int most, string what) =>
        Conversions.Whole(Evaluate(syntax).AsNumber(Farm, syntax.Location), least, most, what, syntax.Location);

    public CropSet Set(ExpressionSyntax syntax) =>
        new(Evaluate(syntax).Flatten().Select(item => item.AsCrop(Farm, syntax.Location)));

    /// <summary>The texts of a list. <paramref name="what"/> says what each item should be, for the error.</summary>
    public string[] Texts(ExpressionSyntax syntax, string what) => [.. Evaluate(syntax)
        .Flatten()
        .Select(item => item.Kind == ValueKind.Text ? item.Name! : throw item.IsNot(what, syntax.Location))];

    private Expression Convert(ExpressionSyntax syntax, Scope scope)
    {
        var at = syntax.Location;
        return syntax switch
        {
            NumberSyntax number => new Constant(at, Value.Of(number.Value)),
            TextSyntax text => new Constant(at, Value.Of(text.Value)),
            NameSyntax name => symbols.LookUp(name, scope).Bind(),
            ParenthesesSyntax parentheses => Bind(parentheses.Inner, scope),
            ListSyntax list => new ListOf(at, BindAll(scope, list.Items)),
            MapSyntax map => new MapOf(at, Keys(map), BindAll(scope, map.Pairs.Select(pair => pair.Value))),
            CallSyntax call => Call(call, scope),
            AttributeSyntax attribute => Attribute(attribute, scope),
            IndexSyntax index when BindAll(scope, index.Target, index.Key) is var parts =>
                new Indexing(at, parts[0], parts[1]),
            DurationSyntax duration => new WithUnit(at, Bind(duration.Amount, scope), duration.Unit),
            UnarySyntax { Operator: Operator.Not } not => new Negation(at, Bind(not.Operand, scope)),
            UnarySyntax minus =>
                new Arithmetic(at, Operator.Subtract, new Constant(at, Value.Of(0)), Bind(minus.Operand, scope)),
            BinarySyntax binary => Binary(binary, scope),
            ConditionalSyntax choice when BindAll(scope, choice.Condition, choice.Then, choice.Else) is var parts =>
                new Conditional(at, parts[0], parts[1], parts[2]),
            _ => throw new InvalidOperationException($"No binding for {syntax.GetType().Name}."),
        };
    }

    private Expression Binary(BinarySyntax syntax, Scope scope)
    {
        var at = syntax.Location;
        if (syntax.IsComparison && syntax.Left is BinarySyntax { IsComparison: true })
        {
            const string Hint = "join the two with 'and'";
            throw new ModelException(ValueErrors.BadComparison(at, "only require chains comparisons", Hint));
        }

        if (syntax.Operator == Operator.Equal)
            throw new ModelException(ValueErrors.BadComparison(at, "only require compares with '='", "write 'is'"));

        var operands = BindAll(scope, syntax.Left, syntax.Right);
        var (left, right) = (operands[0], operands[1]);
        return syntax.Operator switch
        {
            Operator.Range => new RangeOf(at, left, right),
            Operator.Is => new Identity(at, left, right),
            Operator.IsNot => new Negation(at, Fold(new Identity(at, left, right))),
            Operator.In => new Membership(at, left, right),
            Operator.NotIn => new Negation(at, Fold(new Membership(at, left, right))),
            Operator.And or Operator.Or => new Connective(at, syntax.Operator == Operator.And, left, right),
            _ when syntax.IsComparison => new Ordering(at, syntax.Operator, left, right),
            _ => new Arithmetic(at, syntax.Operator, left, right),
        };
    }

    private AttributeAccess Attribute(AttributeSyntax syntax, Scope scope)
    {
        var owner = Bind(syntax.Owner, scope);
        symbols.CheckAttribute(syntax.Name, owner switch
        {
            PlaceName name => name.Part,
            Constant { Value.Kind: ValueKind.Plot } => PlaceParts.Plot,
            Constant { Value.Kind: ValueKind.Tree } => PlaceParts.Tree,
            Constant => PlaceParts.Crop,
            _ => PlaceParts.None,
        });
        return new AttributeAccess(syntax.Location, owner, syntax.Name.Text);
    }

    private Expression Call(CallSyntax call, Scope scope)
    {
        var (name, at) = (call.Function.Text, call.Location);
        var isAggregate = Aggregates.TryGetValue(name, out var kind) || name == "trees";
        if (!isAggregate && !FunctionCall.Names.Contains(name))
        {
            string[] known = [.. Aggregates.Keys, "trees", .. FunctionCall.Names];
            throw new ModelException(NameErrors.UnknownMember(call.Function.Location, "function", name, known));
        }

        var count = call.Arguments.Count;
        if (count == 0 || (count > 1 && name is not ("min" or "max")))
        {
            const string Hint = "min and max take one or more, every other function one";
            throw new ModelException(NameErrors.Malformed(at, $"'{name}' cannot take {count} values", Hint));
        }

        if (!isAggregate)
        {
            if (call.Of is null)
                return new FunctionCall(at, name, BindAll(scope, call.Arguments));
            const string Hint = "only total, standing, harvested and trees do";
            throw new ModelException(NameErrors.Malformed(call.Of.Location, $"'{name}' takes no 'of'", Hint));
        }

        if (!scope.AllowsAggregates)
            throw new ModelException(ValueErrors.MisplacedAggregate(call.Function.Location, name));
        if (name == "trees")
            return new TreeSum(at, Bind(call.Arguments[0], scope.Inside(name)), Trees(call.Of));
        CropSet? set = null;
        var setIsBound = call.Of is null || diagnostics.Try(() => set = Set(call.Of));
        var term = Bind(call.Arguments[0], scope.Inside(name));
        return setIsBound ? new Aggregate(at, kind, term, set) : throw new AlreadyReportedException();
    }

    private Tree[]? Trees(ExpressionSyntax? syntax) => syntax is null ? null : [.. Evaluate(syntax)
        .Flatten()
        .Select(item => item.Content as Tree ?? throw item.IsNot("a tree", syntax.Location))];

    private static string[] Keys(MapSyntax map)
    {
        var seen = new Dictionary<string, Location>();
        foreach (var (key, _) in map.Pairs)
        {
            if (seen.TryGetValue(Map.KeyOf(key.Text), out var first))
                throw new ModelException(NameErrors.Duplicate(key.Location, $"the key '{key.Text}'", first));
            seen.Add(Map.KeyOf(key.Text), key.Location);
        }

        return [.. map.Pairs.Select(pair => Map.KeyOf(pair.Key.Text))];
    }

    private static void CheckLinear(Expression expression)
    {
        var operands = expression.Operands;
        var isLinear = !expression.DependsOnPlan || expression switch
        {
            PlanQuantity or Arithmetic { Operator: Operator.Add or Operator.Subtract } => true,
            Arithmetic { Operator: Operator.Multiply } => !operands[0].DependsOnPlan || !operands[1].DependsOnPlan,
            Arithmetic { Operator: Operator.Divide } => !operands[1].DependsOnPlan,
            Conditional => !operands[0].DependsOnPlan,
            _ => false,
        };
        if (!isLinear)
            throw new ModelException(ValueErrors.NotLinear(expression.Location));
    }

    private Expression Fold(Expression expression)
    {
        if (expression is Conditional && expression.Operands[0] is Constant { Value.Kind: ValueKind.Truth } condition)
            return expression.Operands[condition.Value.Number != 0 ? 1 : 2];

        // An attribute stays: it may read its place, and may be the very one that is being bound.
        var stays = expression
            is Constant or PlaceName or StateName or ZoneName or SliceName or PlanQuantity or AttributeAccess;
        if (stays || !expression.Operands.All(operand => operand is Constant))
            return expression;
        try
        {
            return new Constant(expression.Location, expression.Evaluate(new Place(Farm)));
        }
        catch (ModelException)
        {
            // It is an error only if it is ever evaluated.
            return expression;
        }
    }
}
