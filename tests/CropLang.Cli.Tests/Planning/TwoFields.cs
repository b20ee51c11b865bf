using System.Text.Json.Nodes;

namespace CropLang.Cli.Tests.Planning;

/// <summary>
/// A farm small enough to solve by hand, in a folder of its own. Bean then rice earns 7 a hectare and rice then bean 5, so the best plan earns 21
/// without a demand, 19 if the south field must grow rice first, and 17 if the north one must.
/// </summary>
public abstract class TwoFields : IDisposable
{
    protected const string Text = """
        param need = 3
        calendar { periods 2 }
        crop rice { yield 3 }
        crop bean { yield 1 }
        plots from "fields.csv"
        wait 1 between rice
        demand rice in 1: need
        maximize total(area * yield * period)
        """;

    protected TwoFields()
    {
        Folder.Write("fields.csv", "name,area\nnorth,2\nsouth,1\n");
        Model = Folder.Write("farm.crop", Text);
    }

    protected string Model { get; }

    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static JsonNode Json(Outcome outcome) => JsonNode.Parse(outcome.Out)!;

    private protected Outcome Solve(params string[] flags) => Crop.Run(["solve", Model, "--pricing", "interpreted", "--threads", "1", .. flags]);
}
