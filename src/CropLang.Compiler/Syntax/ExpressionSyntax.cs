using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Syntax;

internal abstract record ExpressionSyntax(Location Location)
{
    /// <summary>The values that it is made of. The set after a call's <c>of</c> is none of them.</summary>
    public IEnumerable<ExpressionSyntax> Operands() => this switch
    {
        NumberSyntax or TextSyntax or NameSyntax => [],
        ListSyntax list => list.Items,
        MapSyntax map => map.Pairs.Select(pair => pair.Value),
        ParenthesesSyntax parentheses => [parentheses.Inner],
        CallSyntax call => call.Arguments,
        AttributeSyntax attribute => [attribute.Owner],
        IndexSyntax index => [index.Target, index.Key],
        DurationSyntax duration => [duration.Amount],
        UnarySyntax unary => [unary.Operand],
        BinarySyntax binary => [binary.Left, binary.Right],
        ConditionalSyntax choice => [choice.Condition, choice.Then, choice.Else],
        _ => throw new InvalidOperationException($"No operands for {GetType().Name}."),
    };
}

internal sealed record NumberSyntax(Location Location, double Value) : ExpressionSyntax(Location);

internal sealed record TextSyntax(Location Location, string Value) : ExpressionSyntax(Location);

internal sealed record NameSyntax(Location Location, string Text) : ExpressionSyntax(Location);

internal sealed record ListSyntax(Location Location, IReadOnlyList<ExpressionSyntax> Items)
    : ExpressionSyntax(Location);

internal sealed record MapSyntax(Location Location, IReadOnlyList<(NameSyntax Key, ExpressionSyntax Value)> Pairs)
    : ExpressionSyntax(Location);

internal sealed record ParenthesesSyntax(Location Location, ExpressionSyntax Inner) : ExpressionSyntax(Location);

internal sealed record CallSyntax(
    Location Location, NameSyntax Function, IReadOnlyList<ExpressionSyntax> Arguments, ExpressionSyntax? Of)
    : ExpressionSyntax(Location);

internal sealed record AttributeSyntax(Location Location, ExpressionSyntax Owner, NameSyntax Name)
    : ExpressionSyntax(Location);

internal sealed record IndexSyntax(Location Location, ExpressionSyntax Target, ExpressionSyntax Key)
    : ExpressionSyntax(Location);

/// <summary>A value and its unit, in the singular.</summary>
internal sealed record DurationSyntax(Location Location, ExpressionSyntax Amount, string Unit)
    : ExpressionSyntax(Location);

internal sealed record UnarySyntax(Location Location, Operator Operator, ExpressionSyntax Operand)
    : ExpressionSyntax(Location);

internal sealed record BinarySyntax(Location Location, Operator Operator, ExpressionSyntax Left, ExpressionSyntax Right)
    : ExpressionSyntax(Location)
{
    public bool IsComparison => Operator is >= Operator.Less and <= Operator.NotIn;
}

internal sealed record ConditionalSyntax(
    Location Location, ExpressionSyntax Condition, ExpressionSyntax Then, ExpressionSyntax Else)
    : ExpressionSyntax(Location);

internal enum Operator
{
    Negate,
    Not,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Range,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Is,
    IsNot,
    In,
    NotIn,
    And,
    Or,
}
