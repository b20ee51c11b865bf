using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Declares params, lets, tables and groups.</summary>
internal sealed class ConstantBinder(
    IReadOnlyDictionary<string, string> overrides,
    SourceSet sources,
    Symbols symbols,
    ExpressionBinder binder,
    DiagnosticBag diagnostics)
{
    private const int MaxItems = 1_000_000;

    private readonly List<Deferred<Value>> constants = [];
    private readonly List<string> parameters = [];

    public void Declare(ConstantSyntax syntax)
    {
        if (syntax.IsParameter)
            parameters.Add(syntax.Name.Text);
        Declare(syntax.Name, syntax.IsParameter ? NameKind.Param : NameKind.Let, () =>
            syntax.IsParameter && overrides.TryGetValue(syntax.Name.Text, out var text)
                ? Value.Parse(text.Composed())
                : Bounded(binder.Evaluate(syntax.Value), syntax.Value.Location));
    }

    public void Declare(TableSyntax syntax) => Declare(syntax.Name, NameKind.Table, () => Lookup(syntax));

    public void Declare(GroupSyntax syntax) => Declare(syntax.Name, NameKind.Group, () =>
    {
        symbols.Recorder?.Read(Scope.Constant, syntax.Set);
        var condition = syntax.Where is null ? null : binder.Bind(syntax.Where, Scope.Crop);
        bool Qualifies(Crop crop) => condition is null || condition.Truth(new Place(binder.Farm) { Crop = crop });
        return Value.Of([.. binder.Set(syntax.Set).Members.Where(Qualifies).Select(Value.Of)]);
    });

    /// <summary>Evaluates whatever nothing has asked for yet, and reports overrides that name no param.</summary>
    public void Complete(Location model)
    {
        foreach (var constant in constants)
            diagnostics.Try(() => _ = constant.Value);
        var unknown = overrides.Keys.FirstOrDefault(name => !parameters.Contains(name) && !symbols.IsExcused(name));
        if (unknown is not null)
            diagnostics.Add(NameErrors.UnknownParameter(model, unknown, parameters));
    }

    // Lists share their items, so thirty lines that each double the one before would make a billion.
    private static Value Bounded(Value value, Location at)
    {
        var pending = new Stack<(Value Value, int Depth)>([(value, 0)]);
        for (var count = 0; pending.Count > 0; count++)
        {
            var (next, depth) = pending.Pop();
            if (count > MaxItems)
            {
                const string Hint = "list each thing once";
                throw new ModelException(SizeErrors.TooLarge(at, "items in one list", MaxItems, Hint));
            }

            if (depth > SourceParser.MaxDepth)
                throw new ModelException(SyntaxErrors.TooDeep(at, SourceParser.MaxDepth));
            foreach (var item in next.Kind == ValueKind.List ? next.Items : [])
                pending.Push((item, depth + 1));
        }

        return value;
    }

    private void Declare(NameSyntax name, NameKind kind, Func<Value> compute)
    {
        var constant = new Deferred<Value>(name.Location, $"'{name.Text}'", diagnostics, compute);
        constants.Add(constant);
        symbols.DeclareConstant(name, kind, () => constant.Value);
    }

    private Value Lookup(TableSyntax syntax)
    {
        symbols.Recorder?.Read(Scope.Constant, syntax.Default);
        var table = sources.ReadTable(syntax.Path, syntax.Name.Text, binder.Farm.Crops.Select(crop => crop.Name));
        symbols.Recorder?.ReadKeys(table);
        Value? fallback = syntax.Default is null ? null : binder.Evaluate(syntax.Default);
        var numbers = new CellNumbers(table);
        var columns = Keys(table.Header.Skip(1), "column");
        var rowKeys = Keys(table.Rows.Select(row => row[0]), "row");
        var rows = new Dictionary<string, Value>(ComparerFor(rowKeys));
        var columnComparer = ComparerFor(columns);
        foreach (var (row, key) in table.Rows.Zip(rowKeys, (row, key) => (row, key)))
        {
            var cells = new Dictionary<string, Value>(columnComparer);
            foreach (var i in Enumerable.Range(1, columns.Count).Where(i => !row[i].IsEmpty))
            {
                diagnostics.Try(() => cells[columns[i - 1]] = numbers.ValueOf(row[i], i));
                CellNumbers.WarnIfSpoilt(row[i], sources.Vocabulary.Texts, diagnostics);
            }

            rows[key] = Value.Of(new Map(cells, fallback));
        }

        Value? missingRow = fallback is null ? null : Value.Of(new Map(new Dictionary<string, Value>(), fallback));
        return Value.Of(new Map(rows, missingRow));
    }

    private List<string> Keys(IEnumerable<Cell> cells, string kind)
    {
        var (keys, seen) = (new List<string>(), new Dictionary<string, Location>());
        foreach (var cell in cells)
        {
            var key = CellNumbers.AsKey(cell);
            if (seen.TryGetValue(key, out var first))
                diagnostics.Add(NameErrors.Duplicate(cell.Location, $"the {kind} '{cell.Text}'", first));
            seen[key] = cell.Location;
            keys.Add(key);
        }

        return keys;
    }

    // The key "Sugar beet" matches the crop sugar_beet, unless letter case is all that tells two keys or two crops
    // apart.
    private IEqualityComparer<string> ComparerFor(List<string> keys) =>
        LooseNames.TellApart(keys) && LooseNames.TellApart(binder.Farm.Crops.Select(crop => crop.Name))
            ? LooseNames.Comparer
            : StringComparer.Ordinal;
}
