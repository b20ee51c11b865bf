using CropLang.Compiler.Binding;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.LanguageServer.Names;

/// <summary>Fills a <see cref="NameIndex"/> from the statements of a model.</summary>
internal sealed class StatementWalker
{
    private readonly NameIndex index;
    private readonly SourceSet sources;
    private readonly ExpressionWalker expressions;
    private readonly TableWalker tables;
    private readonly HashSet<string> states;

    public StatementWalker(NameIndex index, SourceSet sources, DiagnosticBag diagnostics)
    {
        (this.index, this.sources, expressions) = (index, sources, new ExpressionWalker(index));
        states = [.. sources.Statements.OfType<StateSyntax>().Select(state => state.Name.Text)];
        tables = new TableWalker(index, expressions, states, sources, diagnostics);
    }

    public void Walk()
    {
        foreach (var statement in sources.Statements)
        {
            Declaration(statement);
            Rule(statement);
        }

        expressions.Resolve();
    }

    private void Declaration(StatementSyntax statement)
    {
        switch (statement)
        {
            case ConstantSyntax constant:
                Declare(constant.Name, constant.IsParameter ? Kind.Param : Kind.Let);
                expressions.Walk(Scope.Constant, constant.Value);
                break;
            case TableSyntax table:
                Declare(table.Name, Kind.Table);
                expressions.Walk(Scope.Constant, table.Default);
                tables.Keys(table);
                break;
            case GroupSyntax group:
                Declare(group.Name, Kind.Group);
                expressions.Walk(Scope.Constant, group.Set);
                expressions.Walk(Scopes.Crop, group.Where);
                break;
            case CalendarSyntax calendar:
                Calendar(calendar.Block);
                break;
            case CropSyntax crop:
                Attributes(Declare(crop.Name, Kind.Crop), crop.Block);
                break;
            case FallowSyntax fallow:
                Attributes(new Symbol(Kind.Crop, "fallow"), fallow.Block);
                break;
            case PlotSyntax plot:
                Attributes(Declare(plot.Name, plot.IsSeries ? Kind.Series : Kind.Plot), plot.Block);
                break;
            case TreeSyntax tree:
                Attributes(Declare(tree.Name, Kind.Tree), tree.Block);
                foreach (var zone in tree.Zones)
                {
                    Declare(zone.Name, Kind.Zone);
                    expressions.Walk(Scope.Constant, zone.Periods, zone.Pattern);
                }

                break;
            case CropFileSyntax file:
                tables.Declarations(file.Path, Kind.Crop);
                break;
            case PlotFileSyntax file:
                tables.Declarations(file.Path, Kind.Plot);
                break;
            case StateSyntax state:
                Declare(state.Name, Kind.State);
                expressions.Walk(Scope.Constant, state.Range);
                Settings(state.Block.Settings, Scopes.Plot);
                expressions.Walk(Scope.Planting, state.Block.Transitions.SelectMany(line => new[] { line.Condition, line.Value }));
                break;
        }
    }

    private void Rule(StatementSyntax statement)
    {
        switch (statement)
        {
            case AdjacentSyntax adjacent:
                foreach (var name in adjacent.Neighbours.Prepend(adjacent.Plot))
                    expressions.Use(name, word => index.FindPlot(word) ?? new Symbol(Kind.Unknown, word));
                break;
            case ForbidSyntax forbid:
                expressions.Walk(Scope.Constant, forbid.Set);
                expressions.Walk(Scope.Planting, forbid.Condition);
                break;
            case WaitSyntax wait:
                expressions.Walk(Scopes.Wait, wait.Duration);
                Pairing(wait.Pairing);
                break;
            case SeparateSyntax separate:
                Pairing(separate.Pairing);
                break;
            case IncludeSyntax include:
                expressions.Walk(Scope.Constant, include.Set, include.Duration);
                break;
            case RequireSyntax require:
                foreach (var slice in require.Slices)
                {
                    expressions.Walk(Scopes.OfSlices([slice.Name.Text]), slice.Name);
                    expressions.Walk(Scope.Constant, slice.Within);
                }

                expressions.Walk(Scopes.OfSlices([.. require.Slices.Select(slice => slice.Name.Text)]), require.Comparison);
                break;
            case DemandSyntax demand:
                expressions.Walk(Scope.Constant, demand.Set, demand.Periods);
                expressions.Walk(Scopes.Demand, demand.Amount);
                break;
            case PreferSyntax prefer:
                Rule(prefer.Rule);
                expressions.Walk(Scope.Constant, prefer.Weight);
                break;
            case ExpectSyntax { Claim.Comparison: NameSyntax outcome }:
                expressions.Use(outcome, Kind.Setting);
                break;
            case ExpectSyntax expect:
                Rule(expect.Claim);
                break;
            case ObjectiveSyntax objective:
                expressions.Walk(Scopes.OfSlices([]), objective.Value);
                break;
        }
    }

    private Symbol Declare(NameSyntax name, Kind kind)
    {
        var symbol = new Symbol(kind, name.Text);
        index.Add(new Occurrence(name.Location, name.Text, symbol) { IsDeclaration = true });
        return symbol;
    }

    private void Calendar(BlockSyntax block)
    {
        foreach (var setting in block.Settings)
        {
            var seasons = setting is { Name.Text: "seasons", Value: ListSyntax list } ? list : null;
            Settings([seasons is null ? setting : setting with { Value = seasons with { Items = [.. seasons.Items.Where(item => item is not NameSyntax)] } }], Scope.Constant);
            foreach (var season in seasons?.Items.OfType<NameSyntax>() ?? [])
                Declare(season, Kind.Season);
        }
    }

    private void Settings(IEnumerable<SettingSyntax> settings, Scope scope)
    {
        foreach (var setting in settings)
        {
            expressions.Use(setting.Name, Kind.Setting);
            if (setting is { Name.Text: "count", Value: NameSyntax { Text: "any" } any })
                expressions.Use(any, Kind.Setting);
            else
                expressions.Walk(scope, setting.Value, setting.By);
        }
    }

    private void Attributes(Symbol owner, BlockSyntax block)
    {
        var kind = owner.Kind == Kind.Series ? Kind.Plot : owner.Kind;
        foreach (var setting in block.Settings)
        {
            var name = setting.Name.Text;
            var scope = Scopes.OfSetting(owner.Kind, name);
            if ((owner.Kind, name) is (Kind.Series, "count" or "grid") or (Kind.Crop, "sow") or (Kind.Tree, "where" or "clearance"))
            {
                Settings([setting], scope);
                foreach (var coordinate in name == "grid" ? ["row", "column"] : Array.Empty<string>())
                    index.AddAttribute(coordinate, Kind.Plot);
            }
            else if (kind == Kind.Plot && states.Contains(name))
            {
                expressions.Use(setting.Name, Kind.State);
                expressions.Walk(scope, setting.Value);
            }
            else
            {
                Declare(setting.Name, Kind.Attribute);
                index.AddAttribute(name, kind);
                expressions.Walk(scope, setting.Value);
            }

            if (setting.Value is { } value)
                index.Add(new AttributeValue(owner, name, value.Location.Through((setting.By ?? value).Location).Text, (value as TextSyntax)?.Value));
        }
    }

    private void Pairing(PairingSyntax pairing)
    {
        expressions.Walk(Scopes.Crop, pairing.Same);
        expressions.Walk(Scope.Constant, new[] { pairing.From, pairing.To }.DistinctBy(set => set?.Location));
    }
}
