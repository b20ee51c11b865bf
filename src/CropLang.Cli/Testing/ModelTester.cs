using System.Diagnostics;
using CropLang.Cli.Checking;
using CropLang.Cli.Reports;
using CropLang.Cli.Running;
using CropLang.Cli.Terminal;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Semantics;

namespace CropLang.Cli.Testing;

/// <summary>Solves models one after another, each for no longer than its expectations need.</summary>
internal sealed class ModelTester(
    CompileOptions compileOptions, SolveOptions options, CommandConsole console, CancellationToken interrupt)
{
    private readonly Dictionary<string, bool> hasOwnTests = [];

    /// <summary>
    /// A file that others import is tested through them, unless it is a whole model with expectations.
    /// </summary>
    public IEnumerable<string> ModelsAmong(IReadOnlyList<string> files)
    {
        var models = Imports.ModelsFor(files);
        return models
            .Concat(files.Except(models).Where(HasOwnTests))
            .DistinctBy(ModelFiles.Identity)
            .Order(StringComparer.Ordinal);
    }

    public TestedModel Test(string path)
    {
        var clock = Stopwatch.StartNew();
        TestedModel Broken(string step, params IReadOnlyList<Diagnostic> errors)
        {
            var test = new TestCase($"the model must {step}", Line: 1, errors, IsError: true);
            return new TestedModel(path, $"does not {step}", clock.Elapsed, [test]);
        }

        try
        {
            var (model, diagnostics) = ModelInput.Compile(path, compileOptions, interrupt);
            if (model is null)
                return Broken("compile", diagnostics);

            var (judge, expectations) = (new Judge(model.Bound), ExpectationsOf(model, path));
            bool AreAllSettled(SolveProgress progress) =>
                expectations.All(expectation => judge.IsSettled(expectation, progress.Objective, progress.Bound));
            var result = Solve(model, path, clock, AreAllSettled);

            TestCase Judged(Expectation expectation)
            {
                var at = expectation.Location;
                var name = at.Length > 0 ? at.Text : "expect feasible";
                return new TestCase(name, at.Line, judge.Faults(expectation, result));
            }

            var outcome = result.Status.ToString().ToLowerInvariant();
            if (result.Objective is { } objective && model.Bound.Objective is not null)
                outcome += " " + Figures.Number(objective);
            return new TestedModel(path, outcome, clock.Elapsed, [.. expectations.Select(Judged)]);
        }
        catch (ModelException error)
        {
            return Broken("solve", error.Diagnostic);
        }
        catch (UnfitMethodException error)
        {
            throw new ExitException(
                ExitCode.WrongUsage, $"--method {options.Method} cannot take '{path}': {error.Message}");
        }
        catch (OperationCanceledException)
        {
            return Broken("finish", ExpectationErrors.Undecided(Location.Of(path), "the run was interrupted"));
        }
    }

    // A scenario that imports a whole model changes its results, so it does not take over what that model expects.
    private List<Expectation> ExpectationsOf(CropModel model, string path)
    {
        bool Applies(string source) => source == path || !HasOwnTests(source);
        var written = model.Bound.Expectations.Where(expectation => Applies(expectation.Location.Source.Path)).ToList();
        return written.Count > 0 ? written : [new Expectation(Location.Of(path), ExpectationKind.Feasible, null)];
    }

    private bool HasOwnTests(string path)
    {
        if (!hasOwnTests.TryGetValue(path, out var has))
        {
            var bound = CropModel.Bind(path, new CompileOptions(), new DiagnosticBag());
            has = bound?.Expectations.Any(expectation => expectation.Location.Source.Path == path) ?? false;
            hasOwnTests[path] = has;
        }

        return has;
    }

    private SolveResult Solve(CropModel model, string path, Stopwatch clock, Func<SolveProgress, bool> isEnough)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        using var line = new ProgressLine(console, Diagnostic.Printable(path) + " ", () => clock.Elapsed);
        var watcher = new Watcher(progress =>
        {
            line.Report(progress);

            // Not from this thread, which is the solver's own.
            if (isEnough(progress))
                stop.CancelAfter(TimeSpan.Zero);
        });
        return CropSolver.Solve(model, options, watcher, stop.Token);
    }

    private sealed class Watcher(Action<SolveProgress> report) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => report(value);
    }
}
