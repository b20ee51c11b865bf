using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>Declares fallow and the crops, from blocks and from tables.</summary>
internal sealed class CropBinder(SourceSet sources, Symbols symbols, ExpressionBinder binder, DiagnosticBag diagnostics)
{
    private const int MaxCrops = 5_000;

    private readonly List<Crop> crops = [];

    public IReadOnlyList<Crop> Crops => crops;

    public void DeclareFallow(FallowSyntax? syntax, Location model)
    {
        var settings = Settings.Of(syntax?.Block ?? BlockSyntax.Empty, diagnostics);
        foreach (var setting in settings.All.Where(setting => setting.Name.Text is "duration" or "sow"))
        {
            const string Hint = "it lasts one period, at any time; to bar it, write: forbid fallow when ...";
            diagnostics.Add(NameErrors.Malformed(setting.Name.Location, $"fallow has no '{setting.Name.Text}'", Hint));
        }

        Declare(new NameSyntax(syntax?.Location ?? model, Crop.FallowName), settings, NameKind.BuiltIn);
        symbols.DeclareConstant(
            new NameSyntax(model, "crops"), NameKind.BuiltIn, () => Value.Of([.. crops.Skip(1).Select(Value.Of)]));
    }

    public void Declare(CropSyntax syntax)
    {
        Declare(syntax.Name, Settings.Of(syntax.Block, diagnostics), NameKind.Crop);
        symbols.Recorder?.ReadAttributes(new Symbol(NameKind.Crop, syntax.Name.Text), syntax.Block);
    }

    public void Declare(CropFileSyntax syntax)
    {
        if (sources.ReadDeclarations(syntax.Path, ["crop"], ["duration", "sow", "yield"], MaxCrops) is not { } table)
            return;
        symbols.CropAttributes.UnionWith(table.Columns.Select(column => column.Text));
        symbols.Recorder?.DeclareTable(table, NameKind.Crop, syntax.Path.Location);
        var unit = table.UnitOf("duration");
        foreach (var row in table.Rows)
        {
            var settings = table.SettingsOf(row, (column, cell) => column switch
            {
                "duration" => TimeCells.Duration(cell, unit, diagnostics),
                "sow" => TimeCells.Sowing(cell, sources.Vocabulary, diagnostics),
                _ => null,
            });
            symbols.Recorder?.ReadRow(table, NameKind.Crop, row, settings);
            Declare(new NameSyntax(row[0].Location, row[0].Text), settings, NameKind.Crop);
        }
    }

    /// <summary>Binds whatever nothing has asked for yet, so that its errors are reported too.</summary>
    public void Complete()
    {
        foreach (var crop in crops)
        {
            diagnostics.Try(() => crop.CanBeSownIn(1));
            foreach (var attribute in crop.Attributes.Values)
                diagnostics.Try(() => _ = attribute.Value);
        }
    }

    private void Declare(NameSyntax name, Settings settings, NameKind kind)
    {
        if (crops.Count > MaxCrops)
        {
            const string Hint = "leave out those that the farm does not grow";
            if (!diagnostics.HasErrors)
                diagnostics.Add(SizeErrors.TooLarge(name.Location, "crops", MaxCrops, Hint));
            symbols.Excuse([name.Text]);
            symbols.Recorder?.Declare(name, kind);
            return;
        }

        Crop? crop = null;
        if (!symbols.DeclareConstant(name, kind, () => Value.Of(crop!)))
            return;

        var attributes = new Dictionary<string, Deferred<Expression>>();
        foreach (var setting in settings.All.Where(setting => setting.Name.Text is not ("duration" or "sow")))
        {
            var attribute = setting.Name.Text;
            symbols.CropAttributes.Add(attribute);
            var scope = Scope.OfSetting(NameKind.Crop, attribute);
            var what = $"the attribute '{attribute}'";
            attributes[attribute] = new Deferred<Expression>(
                setting.Name.Location, what, diagnostics, () => binder.Bind(setting.Value!, scope));
        }

        // Both are constant, but may read the crop's other constant attributes.
        Value Constant(SettingSyntax setting) =>
            binder.Bind(setting.Value!, Scope.OfSetting(NameKind.Crop, setting.Name.Text))
                .Evaluate(new Place(binder.Farm) { Crop = crop });

        var (length, sow) = (settings["duration"], settings["sow"]);
        var durationAt = length?.Name.Location ?? name.Location;
        var duration = new Deferred<int>(durationAt, $"the duration of {name.Text}", diagnostics, () =>
            length is null ? 1 : Constant(length).AsPeriods(binder.Farm, 1, "a duration", length.Value!.Location));
        attributes["duration"] = new Deferred<Expression>(durationAt, $"the duration of {name.Text}", diagnostics, () =>
            new Constant(durationAt, Value.Of(duration.Value)));

        var sowingAt = sow?.Name.Location.Through(sow.Value!.Location) ?? name.Location;
        var sowing = new Deferred<bool[]>(sowingAt, $"the sowing time of {name.Text}", diagnostics, () =>
        {
            Value? periods = sow is null ? null : Constant(sow);
            var calendar = binder.Farm.Calendar;
            bool CanSow(int period) => periods is not { } set || calendar.Contains(set, period, sow!.Value!.Location);
            return [.. Enumerable.Range(1, calendar.Periods).Select(CanSow)];
        });

        crop = new Crop(crops.Count, name.Text, name.Location, attributes, duration, sowing);
        crops.Add(crop);
    }
}
