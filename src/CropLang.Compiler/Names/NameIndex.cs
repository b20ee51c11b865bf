using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Names;

/// <summary>
/// Every name in a model, its imports and its tables, as the binder found it. It is there while the model has errors,
/// and does not change once binding has ended.
/// </summary>
internal sealed class NameIndex
{
    private readonly List<Occurrence> occurrences = [];
    private readonly List<AttributeValue> values = [];
    private readonly Dictionary<string, Symbol> declared = [];
    private readonly Dictionary<string, Symbol> plots = [];
    private readonly Dictionary<string, Symbol> loosely = new(LooseNames.Comparer);
    private readonly List<Symbol> series = [];
    private readonly Dictionary<string, HashSet<NameKind>> owners = new()
    {
        ["duration"] = [NameKind.Crop],
        ["area"] = [NameKind.Plot],
    };

    /// <summary>The declarations, then the uses.</summary>
    public IReadOnlyList<Occurrence> Occurrences => occurrences;

    public IReadOnlyList<AttributeValue> Values => values;

    /// <summary>All declared names but the attributes.</summary>
    public IEnumerable<Symbol> Symbols => declared.Values.Concat(plots.Values).Concat(series);

    /// <summary>A place that could not be read or parsed, and so may hide names.</summary>
    public Location? Gap { get; set; }

    public IEnumerable<Occurrence> Of(Symbol symbol) => occurrences.Where(occurrence => occurrence.Symbol == symbol);

    /// <summary>The attributes that crops, plots or trees have.</summary>
    public IEnumerable<string> AttributesOf(NameKind owner) =>
        owners.Where(attribute => attribute.Value.Contains(owner)).Select(attribute => attribute.Key);

    public bool IsAttribute(string name) => owners.ContainsKey(name);

    /// <summary>What is declared under a name, attributes aside.</summary>
    public Symbol? Find(string name) => declared.TryGetValue(name, out var symbol) ? symbol : FindPlot(name);

    /// <summary>A plot, or the series that would number it, even if the series cannot be counted.</summary>
    public Symbol? FindPlot(string name) => plots.TryGetValue(name, out var plot)
        ? plot
        : series.Where(each => each.AnswersTo(name)).OrderByDescending(each => each.Name.Length).FirstOrDefault();

    /// <summary>What a key of a map matches.</summary>
    public Symbol? FindKey(string name) => Find(name) is { MatchesText: true } symbol ? symbol : FindPlot(name);

    /// <summary>In a data file, letter case does not count, and a space is an underscore.</summary>
    public Symbol? FindLooseKey(string name) =>
        FindKey(name) ?? (loosely.TryGetValue(name, out var symbol) ? symbol : null);

    public void Add(Occurrence occurrence)
    {
        occurrences.Add(occurrence);
        if (occurrence is not { IsDeclaration: true, Symbol: { Kind: not NameKind.Attribute } symbol })
            return;
        if (symbol.MatchesText)
            KeepFirst(loosely, symbol);
        if (symbol.Kind == NameKind.Series)
            series.Add(symbol);
        else
            KeepFirst(symbol.Kind == NameKind.Plot ? plots : declared, symbol);
    }

    public void Add(AttributeValue value) => values.Add(value);

    public void AddAttribute(string name, NameKind owner)
    {
        if (!owners.ContainsKey(name))
            owners.Add(name, []);
        owners[name].Add(owner);
    }

    private static void KeepFirst(Dictionary<string, Symbol> byName, Symbol symbol)
    {
        if (!byName.ContainsKey(symbol.Name))
            byName.Add(symbol.Name, symbol);
    }
}
