using System.CommandLine;
using CropLang.Benchmarks;
using CropLang.Benchmarks.Kernels;
using CropLang.Benchmarks.Scaling;
using CropLang.Benchmarks.Solves;
using CropLang.Benchmarks.Versus;

var write = new Option<bool>("--write") { Description = "Puts the results into docs/performance.md", Recursive = true };
var limit = new Option<double>("--time-limit") { Description = "Seconds for each solve", DefaultValueFactory = _ => 60 };
var names = new Option<string[]>("--cases") { Description = "The cases to solve; by default all", AllowMultipleArgumentsPerToken = true };
names.AcceptOnlyFromAmong([.. Case.All.Select(known => known.Name)]);
var (solver, name) = (new Argument<Contestant>("solver"), new Argument<string>("case"));

var kernels = new Command("kernels", "Times the generated pricing kernel beside the table-driven one");
var scaling = new Command("scaling", "Times compiling and pricing at ten times the plots and the periods");
var editor = new Command("editor", "Times the language server's diagnostics after an edit");
var solves = new Command("solves", "Solves whole models, beside HiGHS and CP-SAT") { limit, names };
var single = new Command(SolveProcess.Command, "One solve, in the process that 'solves' starts for it") { solver, name, limit };
var root = new RootCommand("CropLang's benchmarks. Without a command, runs all of them.") { write, kernels, scaling, editor, solves, single };
single.Hidden = true;
root.Add(VersusCommand.Create());

kernels.SetAction(parsed => KernelReport.Run(parsed.GetValue(write)));
scaling.SetAction(parsed => ScalingReport.Run(parsed.GetValue(write)));
editor.SetAction(_ => LanguageServerLatency.Run());
solves.SetAction(parsed => SolveReport.RunAsync([.. (parsed.GetValue(names) ?? []).Select(Case.Named)], parsed.GetValue(limit), parsed.GetValue(write)));
single.SetAction(parsed => SolveProcess.Serve(parsed.GetValue(solver), Case.Named(parsed.GetRequiredValue(name)), parsed.GetValue(limit)));
root.SetAction(parsed =>
{
    KernelReport.Run(parsed.GetValue(write));
    ScalingReport.Run(parsed.GetValue(write));
    LanguageServerLatency.Run();
    return SolveReport.RunAsync([], 60, parsed.GetValue(write));
});
return await root.Parse(args).InvokeAsync();
