using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>What a bare name stands for.</summary>
/// <param name="Kind">
/// For a name that is ambiguous or out of scope, the likeliest. Plots are unknown until bound.
/// </param>
/// <param name="Bind">Gives its expression, or the error.</param>
internal readonly record struct Meaning(NameKind Kind, Func<Expression> Bind);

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

    /// <summary>Null unless an editor has asked for the names.</summary>
    public NameRecorder? Recorder { get; set; }

    private IEnumerable<string> AllNames =>
    [
        .. declared.Keys, .. CropAttributes, .. PlotAttributes, .. TreeAttributes,
        .. PlaceName.Parts.Keys, .. Calendar.Months, "land", "farm_area",
    ];

    public bool Declare(
        NameSyntax name, NameKind kind, Func<Location, Expression> bind, PlaceParts needs = PlaceParts.None)
    {
        if (kind != NameKind.BuiltIn)
            Recorder?.Declare(name, kind);
        if (!declared.TryGetValue(name.Text, out var first))
        {
            declared.Add(name.Text, new Declaration(name.Location, kind, needs, bind));
            return true;
        }

        diagnostics.Add(first.Kind == NameKind.BuiltIn
            ? NameErrors.Reserved(name.Location, name.Text)
            : NameErrors.Duplicate(name.Location, $"the name '{name.Text}'", first.Location));
        return false;
    }

    public bool DeclareConstant(NameSyntax name, NameKind kind, Func<Value> value) =>
        Declare(name, kind, at => new Constant(at, value()));

    /// <summary>The value of a constant that is declared.</summary>
    public Value ValueOf(NameSyntax name) => ((Constant)declared[name.Text].Bind(name.Location)).Value;

    /// <summary>Keeps quiet about names that a statement with an error may have declared.</summary>
    public void Excuse(IEnumerable<string> names) => broken.UnionWith(names);

    public bool IsExcused(string name) => broken.Contains(name) || !sources.IsComplete;

    public bool IsState(string name) =>
        declared.TryGetValue(name, out var declaration) && declaration.Needs == PlaceParts.States;

    /// <summary>Neither evaluates nor reports anything, so it also serves for names that are never bound.</summary>
    public Meaning LookUp(NameSyntax syntax, Scope scope)
    {
        var (name, at) = (syntax.Text, syntax.Location);
        if (scope.SliceNames.Contains(name))
            return new(NameKind.Attribute, () => new SliceName(at, name));

        var builtIn = BuiltIn(name, at, scope);
        var declaration = declared.TryGetValue(name, out var found) && scope.Has(found.Needs) ? found : null;
        var owners = AttributeOwners(name, scope);
        int Count() => owners.Count + (declaration is null ? 0 : 1) + (builtIn is null ? 0 : 1);
        if (Count() > 1)
            owners.RemoveAll(owner => scope.Defining == (PlaceName.Parts[owner], name));

        if (builtIn is not null && declaration is null)
            return new(NameKind.BuiltIn, () => Hiding(syntax, owners, builtIn));
        if (Count() > 1)
        {
            var likeliest = owners.Count > 0 && !IsState(name) ? NameKind.Attribute : found!.Kind;
            return new(likeliest, () => throw Ambiguous(syntax, owners, declaration));
        }

        if (declaration is not null)
            return new(declaration.Kind, () => declaration.Bind(at));
        return owners.Count > 0
            ? new(NameKind.Attribute, () => new AttributeAccess(at, new PlaceName(at, owners[0]), name))
            : Fallback(name, at);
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
        if (IsExcused(name.Text))
            throw new AlreadyReportedException();
        throw new ModelException(NameErrors.UnknownMember(name.Location, kind, name.Text, known));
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

    private static string Qualify(NameSyntax name, List<string> owners) =>
        "write " + string.Join(" or ", owners.Select(owner => $"{owner}.{name.Text}"));

    private Expression Hiding(NameSyntax name, List<string> owners, Func<Expression> builtIn)
    {
        if (owners.Count > 0)
        {
            var hint = $"for the attribute, {Qualify(name, owners)}";
            diagnostics.Add(NameErrors.Hidden(name.Location, name.Text, $"the {owners[0]} attribute", hint));
        }

        return builtIn();
    }

    // The message names the first two meanings, so the built-in one shows only if there is no other second.
    private static ModelException Ambiguous(NameSyntax name, List<string> owners, Declaration? declaration)
    {
        List<string> meanings = [.. owners.Select(owner => $"the {owner} attribute")];
        if (declaration is not null)
            meanings.Add($"the {declaration.Keyword} at {declaration.Location}");
        meanings.Add("the built-in value");
        var hint = owners.Count > 0 ? Qualify(name, owners) + ", or rename one" : "rename it";
        return new ModelException(NameErrors.Ambiguous(name.Location, name.Text, meanings[0], meanings[1], hint));
    }

    // Names that any declaration may take over.
    private Meaning Fallback(string name, Location at)
    {
        if (Calendar.MonthNumber(name) is > 0 and var month)
            return new(NameKind.Month, () => new Constant(at, Value.Month(month)));
        if (name is "true" or "false")
            return new(NameKind.BuiltIn, () => new Constant(at, Value.Of(name == "true")));
        if (name == "land")
            return new(NameKind.BuiltIn, () => throw new ModelException(ValueErrors.MisplacedAggregate(at, name)));
        if (KindOutOfScope(name) is { } kind)
            return new(kind, () => throw new ModelException(NameErrors.OutOfScope(at, name)));
        return new(name == "objective" ? NameKind.BuiltIn : NameKind.Unknown, () => PlotNamed(name, at));
    }

    private NameKind? KindOutOfScope(string name)
    {
        if (declared.TryGetValue(name, out var declaration))
            return declaration.Kind;
        if (PlaceName.Parts.ContainsKey(name))
            return NameKind.BuiltIn;
        var isAttribute =
            CropAttributes.Contains(name) || PlotAttributes.Contains(name) || TreeAttributes.Contains(name);
        return isAttribute ? NameKind.Attribute : null;
    }

    private Constant PlotNamed(string name, Location at)
    {
        if (IsExcused(name))
            throw new AlreadyReportedException();
        var plot = FindPlot(name) ?? throw new ModelException(NameErrors.Unknown(at, name, AllNames));
        return new Constant(at, Value.Of(plot));
    }

    private sealed record Declaration(
        Location Location, NameKind Kind, PlaceParts Needs, Func<Location, Expression> Bind)
    {
        public string Keyword => Kind == NameKind.BuiltIn ? "built-in" : Kind.ToString().ToLowerInvariant();
    }
}
