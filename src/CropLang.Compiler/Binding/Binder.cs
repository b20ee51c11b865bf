using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Names;
using CropLang.Compiler.Semantics;
using CropLang.Compiler.Semantics.Expressions;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>From statements to a bound model, in two passes: the first declares every name, the second binds.</summary>
internal sealed class Binder : IFarm
{
    private readonly Location model;
    private readonly SourceSet sources;
    private readonly DiagnosticBag diagnostics;
    private readonly Symbols symbols;
    private readonly ExpressionBinder expressions;
    private readonly ConstantBinder constants;
    private readonly CropBinder crops;
    private readonly PlotBinder plots;
    private readonly PlotFactsBinder facts;
    private readonly TreeBinder trees;
    private readonly RuleBinder ruleBinder;
    private readonly RequirementBinder requirements;
    private readonly List<(Location, Duration, int)> roundings = [];
    private Deferred<Calendar>? calendar;

    private Binder(
        Location model, SourceSet sources, IReadOnlyDictionary<string, string> overrides, DiagnosticBag diagnostics)
    {
        (this.model, this.sources, this.diagnostics) = (model, sources, diagnostics);
        symbols = new Symbols(diagnostics, sources);
        expressions = new ExpressionBinder(this, symbols, diagnostics);
        constants = new ConstantBinder(overrides, sources, symbols, expressions, diagnostics);
        crops = new CropBinder(sources, symbols, expressions, diagnostics);
        plots = new PlotBinder(sources, symbols, expressions, diagnostics);
        facts = new PlotFactsBinder(plots, symbols, this, diagnostics);
        trees = new TreeBinder(sources, plots, symbols, expressions, diagnostics);
        ruleBinder = new RuleBinder(symbols, expressions, diagnostics);
        requirements = new RequirementBinder(ruleBinder, plots, symbols, expressions, diagnostics);
        (symbols.FindPlot, symbols.FarmArea) = (plots.Find, facts.FarmArea);
    }

    public Calendar Calendar => calendar?.Value ?? throw new AlreadyReportedException();

    public IReadOnlyList<Crop> Crops => crops.Crops;

    /// <summary>Null if there were errors.</summary>
    public static BoundModel? Bind(
        Location model, SourceSet sources, IReadOnlyDictionary<string, string> overrides, DiagnosticBag diagnostics)
    {
        var binder = new Binder(model, sources, overrides, diagnostics);
        binder.Declare();
        return binder.Bind();
    }

    /// <summary>
    /// Binds a model for the sake of its names, which are there whatever errors it has. It leaves out the plots of
    /// blocks, so <paramref name="diagnostics"/> are not fit to show.
    /// </summary>
    public static NameIndex Names(Location model, SourceSet sources, DiagnosticBag diagnostics)
    {
        var binder = new Binder(model, sources, new Dictionary<string, string>(), diagnostics);
        var states = sources.Statements.OfType<StateSyntax>().Select(state => state.Name.Text);
        var recorder = new NameRecorder(binder.symbols, states);
        binder.symbols.Recorder = recorder;
        binder.Declare();
        binder.Bind();
        var index = recorder.Finish();
        index.Gap = sources.FirstFault ?? index.Gap;
        return index;
    }

    public Crop? FindCrop(string name) => Crops.FirstOrDefault(crop => crop.Name == name);

    public void NoteRounding(Location at, Duration written, int periods) => roundings.Add((at, written, periods));

    private void Declare()
    {
        crops.DeclareFallow(Single<FallowSyntax>("the fallow block"), model);
        if (Single<CalendarSyntax>("the calendar") is { } syntax)
            calendar = CalendarBinder.Declare(syntax, symbols, expressions, diagnostics);

        var states = sources.Statements.OfType<StateSyntax>().ToList();
        foreach (var statement in sources.Statements)
        {
            symbols.Excuse(statement switch
            {
                BrokenSyntax broken => broken.Words,
                TreeSyntax tree => tree.Block.Broken,
                CropSyntax crop => crop.Block.Broken,
                PlotSyntax plot => plot.Block.Broken,
                FallowSyntax fallow => fallow.Block.Broken,
                _ => [],
            });
            switch (statement)
            {
                case ConstantSyntax constant:
                    constants.Declare(constant);
                    break;
                case TableSyntax table:
                    constants.Declare(table);
                    break;
                case GroupSyntax group:
                    constants.Declare(group);
                    break;
                case CropSyntax crop:
                    crops.Declare(crop);
                    break;
                case CropFileSyntax file:
                    crops.Declare(file);
                    break;
                case PlotSyntax plot:
                    plots.Declare(plot);
                    break;
                case PlotFileSyntax file:
                    plots.Declare(file, states.Select(state => state.Name.Text));
                    break;
                case StateSyntax state:
                    var (name, index) = (state.Name, states.IndexOf(state));
                    symbols.Declare(name, NameKind.State, at => new StateName(at, name.Text, index), PlaceParts.States);
                    break;
                case TreeSyntax tree:
                    trees.Declare(tree);
                    break;

                // Only the first of each of these is bound, but all have names.
                case CalendarSyntax each:
                    CalendarBinder.Record(each, symbols.Recorder);
                    break;
                case FallowSyntax fallow:
                    symbols.Recorder?.ReadAttributes(new Symbol(NameKind.Crop, Crop.FallowName), fallow.Block);
                    break;
                case ObjectiveSyntax objective:
                    symbols.Recorder?.Read(Scope.Objective, objective.Value);
                    break;
            }
        }
    }

    private BoundModel? Bind()
    {
        diagnostics.Try(() => _ = Calendar);
        constants.Complete(model);
        crops.Complete();
        trees.Complete();

        var (rules, expectations) = (new List<Rule>(), new List<Expectation>());
        var states = new List<(State State, Expression? Start)>();
        foreach (var statement in sources.Statements)
        {
            diagnostics.Try(() =>
            {
                if (statement is StateSyntax state)
                    states.Add(ruleBinder.State(state));
                else if (statement is ExpectSyntax expect)
                    expectations.Add(requirements.Expect(expect));
                if ((statement is StateSyntax ? states[states.Count - 1].State : Rule(statement)) is { } rule)
                    rules.Add(rule);
            });
        }

        // What preferences cost is then all there is to minimise.
        var objective = rules.Find(rule => rule.IsSoft)?.Location is { } first
            ? new Objective(first, Maximize: false, new Constant(first, Value.Of(0)))
            : null;
        if (Single<ObjectiveSyntax>("the objective") is { } goal)
        {
            diagnostics.Try(() =>
                objective = new Objective(goal.Location, goal.Maximize, expressions.Bind(goal.Value, Scope.Objective)));
        }

        IReadOnlyList<PlotFacts> plotFacts = [];
        diagnostics.Try(() => plotFacts = facts.Bind(sources.Statements.OfType<AdjacentSyntax>(), states));
        var title = sources.Statements
            .OfType<TitleSyntax>()
            .FirstOrDefault(statement => statement.Location.Source.Path == model.Source.Path);
        CheckComplete();
        if (diagnostics.HasErrors)
            return null;

        var hardRules = rules.FindAll(rule => !rule.IsSoft);
        return new BoundModel(title?.Title, Calendar, Crops, plots.Plots, plotFacts, hardRules, objective)
        {
            Preferences = rules.FindAll(rule => rule.IsSoft),
            Expectations = expectations,
            Trees = trees.Trees,
            Zones = trees.Zones,
            Grids = trees.Grids,
            Roundings = roundings,
            Parameters = [.. sources.Statements
                .OfType<ConstantSyntax>()
                .Where(constant => constant.IsParameter)
                .Select(constant => (constant.Name.Text, symbols.ValueOf(constant.Name)))],
        };
    }

    private Rule? Rule(StatementSyntax statement) => statement switch
    {
        ForbidSyntax forbid => ruleBinder.Forbid(forbid),
        WaitSyntax wait => ruleBinder.Wait(wait),
        IncludeSyntax include => ruleBinder.Include(include),
        SeparateSyntax separate => ruleBinder.Separate(separate),
        RequireSyntax require => requirements.Require(require),
        DemandSyntax demand => requirements.Demand(demand),
        PreferSyntax prefer => Preference(prefer),
        _ => null,
    };

    private Rule Preference(PreferSyntax syntax)
    {
        // The weight comes first, so that an error in the rule does not hide one in the weight.
        var weight = ruleBinder.Weight(syntax.Weight);
        return Rule(syntax.Rule)! with { Weight = weight };
    }

    private void CheckComplete()
    {
        var missing = new List<(string What, string Example)>();
        if (calendar is null && !symbols.IsExcused("calendar"))
            missing.Add(("calendar", "calendar { periods 12; step 1 month }"));
        if (Crops.Count == 1 && !symbols.IsExcused("crop"))
            missing.Add(("crops", "crop bean { duration 3 months }"));
        if (!symbols.IsExcused("plot"))
            diagnostics.Try(() => missing.AddRange(plots.Plots.Count == 0 ? [("plots", "plots p { count 4 }")] : []));

        // A line that did not parse may be the missing one.
        if (missing.Count > 0 && !sources.Statements.OfType<BrokenSyntax>().Any())
        {
            var problem = "the model has no " + string.Join(" and no ", missing.Select(item => item.What));
            diagnostics.Add(NameErrors.Missing(model, problem, missing[0].Example));
        }
    }

    private T? Single<T>(string what)
        where T : StatementSyntax
    {
        var all = sources.Statements.OfType<T>().ToList();
        foreach (var extra in all.Skip(1))
            diagnostics.Add(NameErrors.Duplicate(extra.Location, what, all[0].Location));
        return all.FirstOrDefault();
    }
}
