using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Every declared name, and what a bare name means in a scope.</summary>
internal sealed class Symbols(DiagnosticBag diagnostics, SourceSet sources)
{
    private readonly Dictionary<string, Declaration> declared = [];
    private readonly HashSet<string> broken = [];

    public HashSet<string> CropAttributes { get; } = ["duration"];

    public HashSet<string> PlotAttributes { get; } = ["area"];

    public HashSet<string> TreeAttributes { get; } = [];

    /// <summary>Finds a plot by name. Plots are known late, since their number may be computed.</summary>
    public Func<string, Plot?> FindPlot { get; set; } = _ => null;

    public Func<Location, double> FarmArea { get; set; } = _ => throw new AlreadyReportedException();

    private IEnumerable<string> AllNames =>
        [.. declared.Keys, .. CropAttributes, .. PlotAttributes, .. TreeAttributes, .. PlaceName.Parts.Keys, .. Calendar.Months, "land", "farm_area"];

    public bool Declare(NameSyntax name, string kind, Func<Location, Expression> meaning, PlaceParts needs = PlaceParts.None)
    {
        if (!declared.TryGetValue(name.Text, out var first))
        {
            declared.Add(name.Text, new Declaration(name.Location, kind, needs, meaning));
            return true;
        }

        diagnostics.Add(first.Kind == "built-in"
            ? NameErrors.Reserved(name.Location, name.Text)
            : NameErrors.Duplicate(name.Location, $"the name '{name.Text}'", first.Location));
        return false;
    }

    public bool DeclareConstant(NameSyntax name, string kind, Func<Value> value) => Declare(name, kind, at => new Constant(at, value()));

    /// <summary>The value of a constant that is declared.</summary>
    public Value ValueOf(NameSyntax name) => ((Constant)declared[name.Text].Meaning(name.Location)).Value;

    /// <summary>Keeps quiet about names that a statement with an error may have declared.</summary>
    public void Excuse(IEnumerable<string> names) => broken.UnionWith(names);

    public bool IsExcused(string name) => broken.Contains(name) || !sources.IsComplete;

    public bool IsState(string name) => declared.TryGetValue(name, out var declaration) && declaration.Needs == PlaceParts.States;

    public Expression Resolve(NameSyntax syntax, Scope scope)
    {
        var (name, at) = (syntax.Text, syntax.Location);
        if (scope.SliceNames.Contains(name))
            return new SliceName(at, name);

        var builtIn = BuiltIn(name, at, scope);
        var declaration = declared.TryGetValue(name, out var found) && scope.Has(found.Needs) ? found : null;
        var owners = AttributeOwners(name, scope);
        if (owners.Count + (declaration is null ? 0 : 1) + (builtIn is null ? 0 : 1) > 1)
            owners.RemoveAll(owner => scope.Defining == (PlaceName.Parts[owner], name));

        var qualify = "write " + string.Join(" or ", owners.Select(owner => $"{owner}.{name}"));
        if (builtIn is not null && declaration is null)
        {
            if (owners.Count > 0)
                diagnostics.Add(NameErrors.Hidden(at, name, $"the {owners[0]} attribute", $"for the attribute, {qualify}"));
            return builtIn();
        }

        List<string> meanings = [.. owners.Select(owner => $"the {owner} attribute")];
        if (declaration is not null)
            meanings.Add($"the {declaration.Kind} at {declaration.Location}");
        if (builtIn is not null)
            meanings.Add("the built-in value");
        if (meanings.Count > 1)
            throw new ModelException(NameErrors.Ambiguous(at, name, meanings[0], meanings[1], owners.Count > 0 ? qualify + ", or rename one" : "rename it"));

        return declaration?.Meaning(at) ?? (owners.Count > 0 ? new AttributeAccess(at, new PlaceName(at, owners[0]), name) : Fallback(name, at));
    }

    /// <summary>Checks the name after a dot. Without an <paramref name="owner"/>, it may belong to anything.</summary>
    public void CheckAttribute(NameSyntax name, PlaceParts owner)
    {
        var (kind, known) = owner switch
        {
            PlaceParts.Plot => ("plot attribute", PlotAttributes),
            PlaceParts.Tree => ("tree attribute", TreeAttributes),
            PlaceParts.None => ("attribute", CropAttributes.Concat(PlotAttributes).Concat(TreeAttributes)),
            _ => ("crop attribute", CropAttributes),
        };
        if (known.Contains(name.Text))
            return;
        throw IsExcused(name.Text) ? new AlreadyReportedException() : new ModelException(NameErrors.UnknownMember(name.Location, kind, name.Text, known));
    }

    private Func<Expression>? BuiltIn(string name, Location at, Scope scope) => name switch
    {
        "land" when scope.AllowsAggregates => () => new Land(at),
        "objective" when scope.AllowsObjective => () => new ObjectiveValue(at),
        "farm_area" => () => new Constant(at, Value.Of(FarmArea(at))),
        _ when PlaceName.Parts.TryGetValue(name, out var part) && scope.Has(part) => () => new PlaceName(at, name),
        _ => null,
    };

    private List<string> AttributeOwners(string name, Scope scope)
    {
        var owners = new List<string>();
        if (scope.Has(PlaceParts.Crop) && CropAttributes.Contains(name))
            owners.Add("crop");
        if (scope.Has(PlaceParts.Tree) && TreeAttributes.Contains(name))
            owners.Add("tree");

        // A plot's attribute with the name of a state is that state's start value.
        if (scope.Has(PlaceParts.Plot) && PlotAttributes.Contains(name) && !IsState(name))
            owners.Add("plot");
        return owners;
    }

    // Names that any declaration may take over.
    private Constant Fallback(string name, Location at)
    {
        if (Calendar.MonthNumber(name) is > 0 and var month)
            return new Constant(at, Value.Month(month));
        if (name is "true" or "false")
            return new Constant(at, Value.Of(name == "true"));
        if (name == "land")
            throw new ModelException(ValueErrors.MisplacedAggregate(at, name));
        if (AllNames.Contains(name))
            throw new ModelException(NameErrors.OutOfScope(at, name));
        if (IsExcused(name))
            throw new AlreadyReportedException();
        return FindPlot(name) is { } plot ? new Constant(at, Value.Of(plot)) : throw new ModelException(NameErrors.Unknown(at, name, AllNames));
    }

    private sealed record Declaration(Location Location, string Kind, PlaceParts Needs, Func<Location, Expression> Meaning);
}
