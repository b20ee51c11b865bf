using CropLang.Compiler.Binding;
using CropLang.Compiler.Syntax;
using CropLang.LanguageServer.Help;

namespace CropLang.LanguageServer.Names;

/// <summary>Notes the names that expressions use. They are resolved last, since statements stand in any order.</summary>
internal sealed class ExpressionWalker(NameIndex index)
{
    private readonly List<Func<IEnumerable<Occurrence>>> uses = [];

    public void Later(Func<IEnumerable<Occurrence>> use) => uses.Add(use);

    public void Use(NameSyntax name, Func<string, Symbol> meaning, bool isCell = false) =>
        Later(() => [new Occurrence(name.Location, name.Text, meaning(name.Text)) { IsCell = isCell }]);

    public void Use(NameSyntax name, Kind kind, bool isCell = false) => Use(name, word => new Symbol(kind, word), isCell);

    public void Walk(Scope scope, params IEnumerable<ExpressionSyntax?> expressions)
    {
        foreach (var expression in expressions)
        {
            switch (expression)
            {
                case NameSyntax name:
                    Use(name, word => index.Resolve(word, scope));
                    break;
                case TextSyntax text:
                    Use(new NameSyntax(text.Location, text.Value), Kind.Text);
                    break;
                case AttributeSyntax attribute:
                    Use(attribute.Name, index.Member);
                    break;
                case MapSyntax map:
                    foreach (var (key, _) in map.Pairs)
                        Use(key, index.Key);
                    break;
                case CallSyntax call:
                    Use(call.Function, Kind.Function);
                    Walk(Scope.Constant, call.Of);
                    Walk(Glossary.Aggregates.ContainsKey(call.Function.Text) ? Scopes.OfAggregate(call.Function.Text) : scope, call.Arguments);
                    break;
            }

            Walk(scope, Operands(expression));
        }
    }

    public void Resolve() => uses.SelectMany(use => use()).ToList().ForEach(index.Add);

    private static IEnumerable<ExpressionSyntax> Operands(ExpressionSyntax? expression) => expression switch
    {
        ListSyntax list => list.Items,
        MapSyntax map => map.Pairs.Select(pair => pair.Value),
        ParenthesesSyntax parentheses => [parentheses.Inner],
        AttributeSyntax attribute => [attribute.Owner],
        IndexSyntax indexing => [indexing.Target, indexing.Key],
        DurationSyntax duration => [duration.Amount],
        UnarySyntax unary => [unary.Operand],
        BinarySyntax binary => [binary.Left, binary.Right],
        ConditionalSyntax choice => [choice.Condition, choice.Then, choice.Else],
        _ => [],
    };
}
