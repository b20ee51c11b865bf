using System.Globalization;
using System.Text.RegularExpressions;
using Antlr4.Runtime.Tree;
using CropLang.Compiler.Diagnostics;
using static CropLang.Compiler.Syntax.Generated.CropParser;

namespace CropLang.Compiler.Syntax;

/// <summary>From ANTLR's parse tree to the syntax of expressions.</summary>
internal sealed class ExpressionBuilder(TokenLocator locator)
{
    private int depth;

    public ExpressionSyntax Build(ExpressionContext context)
    {
        var at = locator.Of(context);
        if (depth == SourceParser.MaxDepth)
            throw TooDeep(at);
        depth++;
        try
        {
            return Convert(context, at);
        }
        finally
        {
            depth--;
        }
    }

    public ExpressionSyntax? Optional(ExpressionContext? context) => context is null ? null : Build(context);

    public ExpressionSyntax Set(SetContext context) => context.name() is { } name ? Name(name) : List(context.list());

    public NameSyntax Name(NameContext context) => new(locator.Of(context), context.Start.Text.Trim('`').Composed());

    public TextSyntax Text(ITerminalNode node)
    {
        var quoted = node.GetText();
        var text = quoted.Substring(1, quoted.Length - 2);
        var unescaped = text.Contains('\\') ? Regex.Replace(text, @"\\([""\\])", "$1") : text;
        return new TextSyntax(locator.Of(node.Symbol), unescaped.Composed());
    }

    private static ModelException TooDeep(Location at) => new(SyntaxErrors.TooDeep(at, SourceParser.MaxDepth));

    private ExpressionSyntax Convert(ExpressionContext context, Location at) => context switch
    {
        NumberContext c => new NumberSyntax(at, Number(c.NUMBER()) / (c.PERCENT() is null ? 1 : 100)),
        TextContext c => Text(c.TEXT()),
        ReferenceContext c => Name(c.name()),
        ListLiteralContext c => List(c.list()),
        MapContext c => new MapSyntax(at, [.. c.pair().Select(pair => (Key(pair), Build(pair.expression())))]),
        ParenthesesContext c => new ParenthesesSyntax(at, Build(c.expression())),
        CallContext c =>
            new CallSyntax(at, Name(c.name()), [.. c.expression().Select(Build)], c.set() is { } set ? Set(set) : null),
        AttributeContext c => new AttributeSyntax(at, Build(c.expression()), Name(c.name())),
        IndexContext c when c.expression().Length > SourceParser.MaxDepth => throw TooDeep(at),
        IndexContext c => c.expression().Select(Build).Aggregate((target, key) => new IndexSyntax(at, target, key)),
        DurationContext c => new DurationSyntax(at, Build(c.expression()), c.UNIT().GetText().TrimEnd('s')),
        UnaryContext c => new UnarySyntax(at, c.op.Type == NOT ? Operator.Not : Operator.Negate, Build(c.expression())),
        BinaryContext c => new BinarySyntax(at, OperatorOf(c.op.Type), Build(c.expression(0)), Build(c.expression(1))),
        ComparisonContext c =>
            new BinarySyntax(at, OperatorOf(c.comparator()), Build(c.expression(0)), Build(c.expression(1))),
        ConditionalContext c =>
            new ConditionalSyntax(at, Build(c.expression(0)), Build(c.expression(1)), Build(c.expression(2))),
        _ => throw new InvalidOperationException($"No syntax for {context.GetType().Name}."),
    };

    private ListSyntax List(ListContext context) => new(locator.Of(context), [.. context.expression().Select(Build)]);

    private NameSyntax Key(PairContext pair)
    {
        if (pair.name() is { } name)
            return Name(name);
        if (pair.TEXT() is { } text)
            return new NameSyntax(locator.Of(text.Symbol), Text(text).Value);
        var sign = pair.MINUS() is null ? "" : "-";
        return new NameSyntax(locator.Of(pair.NUMBER().Symbol), sign + pair.NUMBER().GetText());
    }

    private double Number(ITerminalNode node)
    {
        var isRead = double.TryParse(node.GetText(), NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        return isRead && !double.IsInfinity(value)
            ? value
            : throw new ModelException(SyntaxErrors.NumberTooLarge(locator.Of(node.Symbol)));
    }

    private static Operator OperatorOf(ComparatorContext context) =>
        context.NOT() is null ? OperatorOf(context.Start.Type) : context.IS() is null ? Operator.NotIn : Operator.IsNot;

    private static Operator OperatorOf(int token) => token switch
    {
        PLUS => Operator.Add,
        MINUS => Operator.Subtract,
        STAR => Operator.Multiply,
        SLASH => Operator.Divide,
        CARET => Operator.Power,
        RANGE => Operator.Range,
        LESS => Operator.Less,
        LESS_EQUAL => Operator.LessOrEqual,
        GREATER => Operator.Greater,
        GREATER_EQUAL => Operator.GreaterOrEqual,
        EQUAL => Operator.Equal,
        IS => Operator.Is,
        IN => Operator.In,
        AND => Operator.And,
        OR => Operator.Or,
        _ => throw new InvalidOperationException($"Token {token} is no operator."),
    };
}
