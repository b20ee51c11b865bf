using System.Globalization;
using System.Text.Json.Nodes;

namespace CropLang.Cli.Tests.Releases;

/// <summary>A model or plan that worked with a release opens whole, and means what the JSON of that release says.</summary>
public class ReleasedFileTests
{
    private const int Decimals = 6;

    public static TheoryData<string, string> Models => Release.Cases(FilesIn("", "*.crop"));

    /// <summary>A result without a plan has no sheet.</summary>
    public static TheoryData<string, string> Plans => Release.Cases(
        from sheet in FilesIn("plans", "*.csv")
        from extension in new[] { ".csv", ".json" }
        select (sheet.Release, Path.ChangeExtension(sheet.File, extension)));

    [Theory]
    [MemberData(nameof(Models))]
    public void A_model_compiles_meets_its_expectations_and_has_the_same_optimum(string release, string file)
    {
        var model = ModelOf(release, file);
        var saved = SavedResult(release, file);

        Succeed("check", model);
        Succeed("test", model, "--pricing", "interpreted");
        var result = Solve(model);

        Assert.Equal((string?)saved["status"], (string?)result["status"]);
        Assert.Equal((double?)saved["objective"] ?? 0, (double?)result["objective"] ?? 0, Decimals);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_plan_is_valid_and_has_the_same_objective(string release, string file)
    {
        var output = Succeed("verify", ModelOf(release, file), Release.PathOf(release, "plans/" + file));

        var objective = double.Parse(output.Split("Objective: ")[^1], CultureInfo.InvariantCulture);
        Assert.Equal((double)SavedResult(release, file)["objective"]!, objective, Decimals);
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_plan_is_read_with_all_its_plantings_trees_and_states(string release, string file)
    {
        var model = CropModel.Compile(ModelOf(release, file)).Model!;
        var path = Release.PathOf(release, "plans/" + file);

        var plan = Path.GetExtension(file) == ".csv" ? PlanCsv.Load(model, path) : PlanJson.Load(path);

        var read = JsonNode.Parse(PlanJson.Write(new SolveResult(SolveStatus.Feasible, plan, 0, 0, "", "", default)))!;
        var saved = SavedResult(release, file);
        Assert.Equal(Contents(saved), Contents(read));
        Assert.Equal(States(saved), States(read));
    }

    [Theory]
    [MemberData(nameof(Plans))]
    public void A_solve_starts_from_a_plan_and_can_keep_all_of_it(string release, string file)
    {
        var model = ModelOf(release, file);
        var saved = SavedResult(release, file);
        var everything = $"periods=1..{CropModel.Compile(model).Model!.Periods}";

        var result = Solve(model, "--start", Release.PathOf(release, "plans/" + file), "--keep", everything);

        Assert.Equal((double)saved["objective"]!, (double)result["objective"]!, Decimals);
        Assert.Equal(Contents(saved), Contents(result));
    }

    private static IEnumerable<(string Release, string File)> FilesIn(string folder, string pattern) =>
        from release in Release.Names
        from path in Directory.GetFiles(Release.PathOf(release, folder), pattern)
        select (release, Path.GetFileName(path));

    private static string ModelOf(string release, string file) =>
        Release.PathOf(release, Path.ChangeExtension(file, ".crop"));

    // Read without our own reader, which is under test.
    private static JsonNode SavedResult(string release, string file) =>
        JsonNode.Parse(File.ReadAllText(Release.PathOf(release, "plans/" + Path.ChangeExtension(file, ".json"))))!;

    private static string Succeed(params string[] arguments)
    {
        var (code, output, error) = Crop.Run(arguments);
        Assert.True(code == 0, output + error);
        return output;
    }

    private static JsonNode Solve(string model, params string[] flags) =>
        JsonNode.Parse(Crop.Run(["solve", model, "--json", "--pricing", "interpreted", .. flags]).Out)!;

    private static IEnumerable<string> Contents(JsonNode result) =>
        from plot in result["plots"]!.AsArray()
        let plantings = plot["plantings"]!.AsArray().Select(planting => $"{planting!["crop"]}@{planting["start"]}")
        orderby (string?)plot["name"]
        select $"{plot["name"]}: {plot["tree"]} {string.Join(' ', plantings.Order())}";

    private static IEnumerable<string> States(JsonNode result) =>
        result["plots"]!.AsArray().Select(plot => plot!["states"]?.ToJsonString() ?? "{}");
}
