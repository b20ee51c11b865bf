namespace CropLang.Cli.Tests.Checks;

/// <summary>The diagnostics that need more than the compiler: a plan, an export or a solve.</summary>
public class LateDiagnosticTests
{
    [Fact]
    public Task Of_plans_exports_and_solves()
    {
        const string Farm = "\ncalendar { periods 2; cyclic }; crop rice; crop bean; plot north";
        const string Rice = """{ "plots": [{ "name": "north", "plantings": [{ "crop": "rice", "start": 1 }] }] }""";
        (string Command, string Model, string Plan)[] runs =
        [
            ("verify", Farm, """{ "plots": 3 }"""),
            ("verify", Farm, Rice.Replace("1", "3", StringComparison.Ordinal)),
            ("verify", "include bean" + Farm, Rice),
            ("verify", "prefer include bean weight 2" + Farm, Rice),
            ("verify", "state level in 0..1 {}; maximize total(level)" + Farm, Rice),
            ("export", "plots p { count any }; require each plot: total(1) <= 1" + Farm, ""),
        ];
        return Verify(string.Concat(runs.Select(run =>
        {
            using var folder = new TemporaryFolder();
            string[] rest = run.Command == "verify" ? [folder.Write("plan.json", run.Plan)] : ["-o", folder.PathOf("farm.lp")];
            var outcome = Crop.Run([run.Command, folder.Write("farm.crop", run.Model), .. rest]);
            return folder.Scrub($"===== crop {run.Command}\n{run.Model.Trim()}\n{run.Plan}\n----- exit {outcome.Code}\n{outcome.Out}{outcome.Error}\n");
        })));
    }
}
