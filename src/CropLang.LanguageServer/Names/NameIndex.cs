using CropLang.Compiler.Binding;
using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.LanguageServer.Help;
using CropLang.LanguageServer.Reading;
using CropLang.LanguageServer.Workspaces;

namespace CropLang.LanguageServer.Names;

/// <summary>Every name in a model, its imports and its tables. It rests on syntax alone, so it is there while the model has errors.</summary>
internal sealed class NameIndex
{
    private readonly List<Occurrence> occurrences = [];
    private readonly List<AttributeValue> values = [];
    private readonly Dictionary<string, Symbol> declared = [];
    private readonly Dictionary<string, Symbol> plots = [];
    private readonly Dictionary<string, Symbol> loosely = new(LooseNames.Comparer);
    private readonly List<Symbol> series = [];
    private readonly Dictionary<string, HashSet<Kind>> owners = new() { ["duration"] = [Kind.Crop], ["area"] = [Kind.Plot] };

    public IReadOnlyList<Occurrence> Occurrences => occurrences;

    public IReadOnlyList<AttributeValue> Values => values;

    /// <summary>All declared names but the attributes.</summary>
    public IEnumerable<Symbol> Symbols => declared.Values.Concat(plots.Values).Concat(series);

    /// <summary>The first place that could not be read or parsed, and so may hide names.</summary>
    public Location? Gap { get; private set; }

    public static NameIndex Of(string path, Func<string, byte[]> read)
    {
        var (index, diagnostics) = (new NameIndex(), new DiagnosticBag());
        var sources = new SourceSet(read, diagnostics);
        sources.Load(path, Location.Of(path));
        new StatementWalker(index, sources, diagnostics).Walk();
        index.Gap = diagnostics.Sorted().FirstOrDefault(diagnostic => diagnostic.Severity == Severity.Error)?.Location;
        return index;
    }

    public IEnumerable<Occurrence> In(string path)
    {
        var sources = occurrences.Select(occurrence => occurrence.Location.Source).Distinct().Where(source => Paths.AreSame(source.Path, path)).ToHashSet();
        return occurrences.Where(occurrence => sources.Contains(occurrence.Location.Source));
    }

    public Occurrence? At(string path, int offset) => In(path).Where(occurrence => occurrence.Location.Touches(offset)).MaxBy(occurrence => occurrence.Location.Start);

    public IEnumerable<Occurrence> Of(Symbol symbol) => occurrences.Where(occurrence => occurrence.Symbol == symbol);

    /// <summary>The attributes that crops, plots or trees have.</summary>
    public IEnumerable<string> AttributesOf(Kind owner) => owners.Where(attribute => attribute.Value.Contains(owner)).Select(attribute => attribute.Key);

    public void Add(Occurrence occurrence)
    {
        occurrences.Add(occurrence);
        if (occurrence is not { IsDeclaration: true, Symbol: { Kind: not Kind.Attribute } symbol })
            return;
        if (symbol.MatchesText)
            loosely.TryAdd(symbol.Name, symbol);
        if (symbol.Kind == Kind.Series)
            series.Add(symbol);
        else
            (symbol.Kind == Kind.Plot ? plots : declared).TryAdd(symbol.Name, symbol);
    }

    public void Add(AttributeValue value) => values.Add(value);

    public void AddAttribute(string name, Kind owner)
    {
        owners.TryAdd(name, []);
        owners[name].Add(owner);
    }

    /// <summary>What a bare name means, in the binder's order. Where the binder would find it ambiguous or out of scope, the likeliest.</summary>
    public Symbol Resolve(string name, Scope scope)
    {
        var declaration = declared.GetValueOrDefault(name);
        var isAttribute = owners.TryGetValue(name, out var kinds);
        var isAtHand = isAttribute && declaration?.Kind != Kind.State && scope.Defining?.Name != name
            && kinds!.Any(kind => scope.Has(Scopes.PartOf(kind)));
        if (scope.SliceNames.Contains(name))
            return new Symbol(Kind.Attribute, name);
        if (declaration is null && Glossary.Values.ContainsKey(name) && (!isAtHand || (PlaceName.Parts.TryGetValue(name, out var part) && scope.Has(part))))
            return new Symbol(Kind.BuiltIn, name);
        if (isAtHand)
            return new Symbol(Kind.Attribute, name);
        return declaration ?? FindPlot(name) ?? new Symbol(isAttribute ? Kind.Attribute : Calendar.MonthNumber(name) > 0 ? Kind.Month : Kind.Unknown, name);
    }

    /// <summary>A name that begins a line of a plot, or follows a dot: a state's start value or an attribute.</summary>
    public Symbol Member(string name) =>
        declared.GetValueOrDefault(name) is { Kind: Kind.State } state ? state : new Symbol(owners.ContainsKey(name) ? Kind.Attribute : Kind.Unknown, name);

    /// <summary>What a key of a map or a table matches.</summary>
    public Symbol Key(string name) => declared.GetValueOrDefault(name) is { MatchesText: true } symbol ? symbol : FindPlot(name) ?? new Symbol(Kind.Text, name);

    /// <summary>In a data file, letter case does not count, and a space is an underscore.</summary>
    public Symbol LooseKey(string name) => Key(name) is { Kind: not Kind.Text } exact ? exact : loosely.GetValueOrDefault(name) ?? new Symbol(Kind.Text, name);

    public Symbol? FindPlot(string name) => plots.GetValueOrDefault(name) ?? series.Where(each => each.AnswersTo(name)).MaxBy(each => each.Name.Length);
}
