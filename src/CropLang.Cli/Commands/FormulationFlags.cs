using System.CommandLine;

namespace CropLang.Cli.Commands;

/// <summary>The flags that choose how a model is written as rows, for solving and for export.</summary>
internal sealed class FormulationFlags
{
    private readonly Option<string> formulation = Choice.Option(
        "--formulation", "The variables of the compact model", fallback: "flow", "flow", "planting");

    private readonly Option<string> rows = Choice.Option(
        "--adjacency-rows", "The rows that keep neighbours apart", fallback: "cliques",
        "cliques", "independent-set", "independent-set-both", "big-m", "big-m-both");

    public FormulationFlags(Command command)
    {
        command.Add(formulation);
        command.Add(rows);
    }

    public Formulation FormulationIn(ParseResult parsed) =>
        Enum.Parse<Formulation>(parsed.GetRequiredValue(formulation), ignoreCase: true);

    public AdjacencyRows RowsIn(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(rows).Replace("-", "", StringComparison.Ordinal);
        return Enum.Parse<AdjacencyRows>(name, ignoreCase: true);
    }
}
