using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using CropLang.Compiler.Diagnostics;
using static CropLang.Compiler.Syntax.Generated.CropParser;

namespace CropLang.Compiler.Syntax;

/// <summary>From ANTLR's parse tree to the syntax of statements.</summary>
internal sealed class StatementBuilder(TokenLocator locator, DiagnosticBag diagnostics)
{
    private readonly ExpressionBuilder expressions = new(locator);

    public IReadOnlyList<StatementSyntax> File(FileContext file)
    {
        var statements = new List<StatementSyntax>();

        // Lines that begin with no keyword are skipped into the file's own children, line end included.
        var skipped = new List<string>();
        foreach (var child in file.children ?? [])
        {
            if (child is LineContext line)
            {
                if (line.exception is not null || !diagnostics.Try(() => statements.Add(Statement(line.statement()))))
                    statements.Add(new BrokenSyntax(locator.Of(line), [.. Tokens(line).Select(Word)]));
            }
            else if (child is ITerminalNode { Symbol: { Type: not (END or TokenConstants.EOF) } token })
            {
                skipped.Add(Word(token));
            }
        }

        if (skipped.Count > 0)
            statements.Add(new BrokenSyntax(locator.Of(file), skipped));
        return statements;
    }

    private static string Word(IToken token) => token.Text.Trim('`').Composed();

    // Without recursion: the tree of a line that is too deep comes here.
    private static IEnumerable<IToken> Tokens(IParseTree root)
    {
        var pending = new Stack<IParseTree>([root]);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            if (node is ITerminalNode leaf)
                yield return leaf.Symbol;
            for (var i = node.ChildCount - 1; i >= 0; i--)
                pending.Push(node.GetChild(i));
        }
    }

    private StatementSyntax Statement(StatementContext context)
    {
        var at = locator.Of(context);
        var e = expressions;
        return context switch
        {
            TitleContext c => new TitleSyntax(at, e.Text(c.TEXT()).Value),
            ImportContext c => new ImportSyntax(at, e.Text(c.TEXT())),
            ConstantContext c =>
                new ConstantSyntax(at, c.keyword.Type == PARAM, e.Name(c.name()), e.Build(c.expression())),
            TableContext c => new TableSyntax(at, e.Name(c.name()), e.Text(c.TEXT()), e.Optional(c.expression())),
            CalendarContext c => new CalendarSyntax(locator.Of(c.Start), Block(c.block())),
            CropContext c => new CropSyntax(at, e.Name(c.name()), Block(c.block())),
            CropFileContext c => new CropFileSyntax(at, e.Text(c.TEXT())),
            FallowContext c => new FallowSyntax(locator.Of(c.Start), Block(c.block())),
            GroupContext c => new GroupSyntax(at, e.Name(c.name()), e.Set(c.set()), e.Optional(c.expression())),
            StateContext c => State(c),
            PlotContext c => new PlotSyntax(at, e.Name(c.name()), Block(c.block()), IsSeries: false),
            PlotsContext c => new PlotSyntax(at, e.Name(c.name()), Block(c.block()), IsSeries: true),
            PlotFileContext c => new PlotFileSyntax(at, e.Text(c.TEXT())),
            TreeContext c => new TreeSyntax(at, e.Name(c.name()), Block(c.block(), isTree: true), Zones(c.block())),
            AdjacentContext c => new AdjacentSyntax(at, e.Name(c.name(0)), [.. c.name().Skip(1).Select(e.Name)]),
            HardContext c => Constraint(c.constraint(), at),
            PreferContext c => Prefer(c, at),
            ExpectContext c => new ExpectSyntax(at, Require(c.comparisons(), at)),
            ObjectiveContext c => new ObjectiveSyntax(at, c.sense.Type == MAXIMIZE, e.Build(c.expression())),
            _ => throw new InvalidOperationException($"No syntax for {context.GetType().Name}."),
        };
    }

    private StatementSyntax Constraint(ConstraintContext context, Location at)
    {
        var e = expressions;
        return context switch
        {
            ForbidContext c => new ForbidSyntax(at, e.Set(c.set()), e.Optional(c.expression())),
            WaitContext c => new WaitSyntax(at, e.Build(c.expression()), Pairing(c.name(), c.set())),
            IncludeContext c => new IncludeSyntax(at, e.Set(c.set()), e.Optional(c.expression())),
            SeparateContext c => new SeparateSyntax(at, Pairing(c.name(), c.set())),
            RequireContext c => Require(c.comparisons(), at),
            DemandContext c => new DemandSyntax(at, e.Set(c.set()), e.Optional(c.periods), e.Build(c.amount)),
            _ => throw new InvalidOperationException($"No syntax for {context.GetType().Name}."),
        };
    }

    private StateSyntax State(StateContext state)
    {
        var header = locator.Of(state.Start).Through(locator.Of(state.expression()));
        var name = expressions.Name(state.name());
        return new StateSyntax(header, name, expressions.Build(state.expression()), Block(state.block()));
    }

    private PreferSyntax Prefer(PreferContext prefer, Location at)
    {
        var rule = prefer.constraint() is { } written ? Constraint(written, at) : Require(prefer.comparisons(), at);
        return new PreferSyntax(at, rule, expressions.Build(prefer.expression()));
    }

    private RequireSyntax Require(ComparisonsContext context, Location at) =>
        new(at, [.. context.slice().Select(Slice)], expressions.Build(context.expression()));

    private SliceSyntax Slice(SliceContext slice) =>
        new(expressions.Name(slice.name()), expressions.Optional(slice.expression()));

    private ZoneSyntax[] Zones(BlockContext? block) => [.. Members(block).OfType<ZoneContext>().Select(Zone)];

    private ZoneSyntax Zone(ZoneContext zone) => new(
        locator.Of(zone),
        expressions.Name(zone.name()),
        Periods: zone.IN() is null ? null : expressions.Build(zone.expression(0)),
        Pattern: expressions.Build(zone.expression().Last()));

    private PairingSyntax Pairing(NameContext? same, SetContext[] sets) => same is not null
        ? new PairingSyntax(expressions.Name(same), null, null)
        : new PairingSyntax(null, expressions.Set(sets[0]), expressions.Set(sets[sets.Length - 1]));

    private static IEnumerable<MemberContext> Members(BlockContext? block) =>
        block?.entry().Where(entry => entry.exception is null).Select(entry => entry.member()) ?? [];

    private BlockSyntax Block(BlockContext? block, bool isTree = false)
    {
        if (block is null)
            return BlockSyntax.Empty;

        var settings = new List<SettingSyntax>();
        var transitions = new List<TransitionSyntax>();
        foreach (var member in Members(block))
        {
            var at = locator.Of(member);
            switch (member)
            {
                case SettingContext c:
                    settings.Add(new SettingSyntax(
                        expressions.Name(c.name()),
                        Value: expressions.Optional(c.expression(0)),
                        By: expressions.Optional(c.expression(1))));
                    break;
                case TransitionContext c:
                    var condition = expressions.Build(c.expression(0));
                    transitions.Add(new TransitionSyntax(at, condition, expressions.Build(c.expression(1))));
                    break;
                case OtherwiseContext c:
                    transitions.Add(new TransitionSyntax(at, null, expressions.Build(c.expression())));
                    break;
                case ZoneContext when !isTree:
                    diagnostics.Add(NameErrors.Malformed(at, "only a tree has zones", "remove this line"));
                    break;
            }
        }

        var broken = block.entry()
            .Where(entry => entry.exception is not null)
            .SelectMany(entry => Tokens(entry).Take(entry.Start.Type == ZONE ? 2 : 1))
            .Select(Word);
        return new BlockSyntax(settings, transitions, [.. broken]);
    }
}
