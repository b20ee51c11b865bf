using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Declares params, lets, tables and groups.</summary>
internal sealed class ConstantBinder(
    IReadOnlyDictionary<string, string> overrides, SourceSet sources, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    private readonly List<Deferred<Value>> constants = [];
    private readonly List<string> parameters = [];

    public void Declare(ConstantSyntax syntax)
    {
        if (syntax.IsParameter)
            parameters.Add(syntax.Name.Text);
        Declare(syntax.Name, syntax.IsParameter ? "param" : "let", () =>
            syntax.IsParameter && overrides.TryGetValue(syntax.Name.Text, out var text) ? Value.Parse(text.Normalize()) : binder.Evaluate(syntax.Value));
    }

    public void Declare(TableSyntax syntax) => Declare(syntax.Name, "table", () => Table(syntax));

    public void Declare(GroupSyntax syntax) => Declare(syntax.Name, "group", () =>
    {
        var condition = syntax.Where is null ? null : binder.Bind(syntax.Where, new Scope(PlaceParts.Crop));
        return Value.Of([.. binder.Set(syntax.Set).Members.Where(crop => condition?.Truth(new Place(binder.Farm) { Crop = crop }) ?? true).Select(Value.Of)]);
    });

    /// <summary>Evaluates whatever nothing has asked for yet, and reports overrides that name no param.</summary>
    public void Complete(Location model)
    {
        foreach (var constant in constants)
            diagnostics.Try(() => _ = constant.Value);
        if (overrides.Keys.FirstOrDefault(name => !parameters.Contains(name) && !symbols.IsExcused(name)) is { } unknown)
            diagnostics.Add(NameErrors.UnknownParameter(model, unknown, parameters));
    }

    private void Declare(NameSyntax name, string kind, Func<Value> compute)
    {
        var constant = new Deferred<Value>(name.Location, $"'{name.Text}'", diagnostics, compute);
        constants.Add(constant);
        symbols.DeclareConstant(name, kind, () => constant.Value);
    }

    private Value Table(TableSyntax syntax)
    {
        var table = sources.ReadTable(syntax.Path);
        Value? fallback = syntax.Default is null ? null : binder.Evaluate(syntax.Default);
        CheckSpelling(table.Header.Skip(1).Concat(table.Rows.Select(row => row[0])));

        var rows = new Dictionary<string, Value>();
        foreach (var row in table.Rows)
        {
            var cells = new Dictionary<string, Value>();
            for (var i = 1; i < row.Count; i++)
            {
                if (row[i].Text.Length > 0)
                    cells[Map.KeyOf(table.Header[i].Text)] = Value.Parse(row[i].Text);
            }

            var key = Map.KeyOf(row[0].Text);
            if (rows.ContainsKey(key))
                diagnostics.Add(NameErrors.Duplicate(row[0].Location, $"the row '{row[0].Text}'", table.Rows.First(first => Map.KeyOf(first[0].Text) == key)[0].Location));
            rows[key] = Value.Of(new Map(cells, fallback));
        }

        return Value.Of(new Map(rows, fallback is null ? null : Value.Of(new Map(new Dictionary<string, Value>(), fallback))));
    }

    // With a default, the key "Rice" would never match the crop rice, and nothing would say so.
    private void CheckSpelling(IEnumerable<Data.Cell> keys)
    {
        var crops = binder.Farm.Crops.ToLookup(crop => Loosely(crop.Name));
        foreach (var key in keys.Where(key => binder.Farm.FindCrop(key.Text) is null))
        {
            if (crops[Loosely(key.Text)].FirstOrDefault() is { } crop)
                diagnostics.Add(FileErrors.MalformedTable(key.Location, $"the key '{key.Text}' would not match the crop '{crop.Name}'", $"write '{crop.Name}'"));
        }
    }

    private static string Loosely(string name) => name.ToUpperInvariant().Replace(' ', '_').Replace('-', '_');
}
