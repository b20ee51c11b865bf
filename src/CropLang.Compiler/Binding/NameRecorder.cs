using System.Runtime.CompilerServices;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>
/// Fills a <see cref="NameIndex"/> with what the binders declare and bind. An error abandons the rest of a statement,
/// so a binder hands over beforehand whatever it might then not reach. Nothing is recorded twice.
/// </summary>
internal sealed class NameRecorder(Symbols symbols, IEnumerable<string> stateNames)
{
    private readonly HashSet<string> states = [.. stateNames];
    private readonly HashSet<Location> declaredAt = [];
    private readonly HashSet<ExpressionSyntax> seen = new(new SameNode());

    // Statements stand in any order, so a use has its meaning only when all is declared.
    private readonly List<Func<Occurrence>> uses = [];

    public NameIndex Index { get; } = new();

    public void Declare(NameSyntax name, NameKind kind)
    {
        seen.Add(name);
        if (declaredAt.Add(name.Location))
            Index.Add(new Occurrence(name.Location, name.Text, new Symbol(kind, name.Text)) { IsDeclaration = true });
    }

    /// <summary>Declares what stands at <paramref name="cell"/>, more exactly than a binder can later on.</summary>
    public void Declare(Location cell, Occurrence declaration)
    {
        declaredAt.Add(cell);
        Index.Add(declaration with { IsDeclaration = true });
    }

    /// <summary>A word whose place alone tells what it is.</summary>
    public void Use(NameSyntax name, NameKind kind) => Use(name, _ => null, kind);

    public void UsePlot(NameSyntax name) => Use(name, Index.FindPlot, NameKind.Unknown);

    /// <summary>A word that means what <paramref name="find"/> gives, or else is of the kind given.</summary>
    public void Use(Location at, string word, Func<string, Symbol?> find, NameKind otherwise, bool isCell = false) =>
        uses.Add(() => new Occurrence(at, word, find(word) ?? new Symbol(otherwise, word)) { IsCell = isCell });

    /// <summary>Leaves out an expression whose names are recorded in another way.</summary>
    public void Skip(ExpressionSyntax expression) => seen.Add(expression);

    /// <summary>Every name in some expressions.</summary>
    public void Read(Scope scope, params ExpressionSyntax?[] expressions)
    {
        // Without recursion: the binder has not yet checked how deep they are.
        var pending = new Stack<(ExpressionSyntax? Syntax, Scope Scope)>(expressions.Select(each => (each, scope)));
        while (pending.Count > 0)
        {
            var (syntax, here) = pending.Pop();
            if (syntax is null || !seen.Add(syntax))
                continue;
            UseOwnNames(syntax, here);
            if (syntax is CallSyntax call)
                pending.Push((call.Of, Scope.Constant));
            var inside = syntax is CallSyntax { Function.Text: var function } ? here.Inside(function) : here;
            foreach (var operand in syntax.Operands())
                pending.Push((operand, inside));
        }
    }

    /// <summary>The lines of a calendar or a state, which all begin with a word of the language.</summary>
    public void ReadSettings(BlockSyntax block, Scope scope)
    {
        foreach (var setting in block.Settings)
        {
            Use(setting.Name, NameKind.Setting);
            Read(scope, setting.Value, setting.By);
        }
    }

    /// <summary>The lines of a crop, a plot or a tree, with those that are repeated or lack a value.</summary>
    public void ReadAttributes(Symbol owner, BlockSyntax block)
    {
        foreach (var (name, value, by) in block.Settings)
        {
            var kind = KindOfLine(owner.Kind, name.Text);
            if (kind == NameKind.Attribute)
            {
                Declare(name, kind);
                Index.AddAttribute(name.Text, owner.Kind == NameKind.Series ? NameKind.Plot : owner.Kind);
            }
            else
            {
                Use(name, kind);
            }

            Read(Scope.OfSetting(owner.Kind, name.Text), value, by);
            if (value?.Location.Through((by ?? value).Location) is { } written)
                Index.Add(new AttributeValue(owner, name.Text, written.Text, (value as TextSyntax)?.Value));
        }
    }

    /// <summary>What begins a line of a block, or heads a column. A plot may name a state, to start it.</summary>
    public NameKind KindOfLine(NameKind owner, string name)
    {
        if (!Settings.IsAttribute(owner, name))
            return NameKind.Setting;
        return owner is NameKind.Plot or NameKind.Series && states.Contains(name) ? NameKind.State : NameKind.Attribute;
    }

    /// <summary>Adds the uses, in reading order within each file.</summary>
    public NameIndex Finish()
    {
        var files = uses.Select(use => use()).Distinct().GroupBy(use => use.Location.Source).ToList();
        foreach (var use in files.SelectMany(file => file.OrderBy(use => use.Location.Start)))
            Index.Add(use);
        return Index;
    }

    private void Use(NameSyntax name, Func<string, Symbol?> find, NameKind otherwise)
    {
        seen.Add(name);
        Use(name.Location, name.Text, find, otherwise);
    }

    private void UseOwnNames(ExpressionSyntax syntax, Scope scope)
    {
        switch (syntax)
        {
            case NameSyntax name:
                Use(name, _ => Bare(name, scope), NameKind.Unknown);
                break;
            case TextSyntax text:
                Use(text.Location, text.Value, _ => null, NameKind.Text);
                break;
            case AttributeSyntax attribute:
                Use(attribute.Name, Member, NameKind.Unknown);
                break;
            case CallSyntax call:
                Use(call.Function, NameKind.Function);
                break;
            case MapSyntax map:
                foreach (var (key, _) in map.Pairs)
                    Use(key, Index.FindKey, NameKind.Text);
                break;
        }
    }

    // The index also knows the plots and attributes whose declarations have errors.
    private Symbol? Bare(NameSyntax name, Scope scope) => symbols.LookUp(name, scope).Kind switch
    {
        NameKind.Unknown => Index.Find(name.Text) ?? Member(name.Text),
        var kind => new Symbol(kind, name.Text),
    };

    private Symbol? Member(string name)
    {
        if (symbols.IsState(name))
            return new Symbol(NameKind.State, name);
        return Index.IsAttribute(name) ? new Symbol(NameKind.Attribute, name) : null;
    }

    // Syntax compares by value, which would visit a whole expression for each of its parts.
    private sealed class SameNode : IEqualityComparer<ExpressionSyntax>
    {
        public bool Equals(ExpressionSyntax x, ExpressionSyntax y) => ReferenceEquals(x, y);

        public int GetHashCode(ExpressionSyntax obj) => RuntimeHelpers.GetHashCode(obj);
    }
}
