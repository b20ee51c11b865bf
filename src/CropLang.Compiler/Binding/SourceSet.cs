using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>The statements of a model and of all that it imports, each file once, and the tables that they name.</summary>
internal sealed class SourceSet(Func<string, byte[]> readBytes, DiagnosticBag diagnostics)
{
    private readonly List<StatementSyntax> statements = [];
    private readonly HashSet<string> loaded = [];
    private readonly HashSet<string> loading = [];

    public IReadOnlyList<StatementSyntax> Statements => statements;

    /// <summary>False if a model or table that declares names could not be read; unknown names then go unreported.</summary>
    public bool IsComplete { get; private set; } = true;

    public void Load(string path, Location namedAt) => IsComplete &= diagnostics.Try(() =>
    {
        using var level = Semantics.Nesting.Enter(namedAt);
        var source = TextFiles.Read(path, namedAt, readBytes);
        var identity = Path.GetFullPath(path);
        if (loading.Contains(identity))
            diagnostics.Add(FileErrors.ImportCycle(namedAt, path));
        if (!loaded.Add(identity))
            return;

        loading.Add(identity);
        foreach (var statement in SourceParser.ParseFile(source, diagnostics))
        {
            if (statement is ImportSyntax import)
                Load(TextFiles.Resolve(path, import.Path.Value), import.Path.Location);
            else
                statements.Add(statement);
            IsComplete &= statement is not BrokenSyntax { Words: ["import" or "crops" or "plots", ..] };
        }

        loading.Remove(identity);
    });

    public CsvTable ReadTable(TextSyntax path)
    {
        var name = path.Value.ToLowerInvariant();
        if (name.EndsWith("json", StringComparison.Ordinal))
            throw new ModelException(FileErrors.NotSupported(path.Location, "GeoJSON files", "list the plots in a CSV file with the columns name, area and neighbours"));
        if (name.EndsWith(".xlsx", StringComparison.Ordinal))
            throw new ModelException(FileErrors.NotSupported(path.Location, "workbooks", "save the sheet as \"CSV UTF-8\""));
        return CsvTable.Parse(TextFiles.Read(TextFiles.Resolve(path.Location.Source.Path, path.Value), path.Location, readBytes), diagnostics);
    }

    /// <summary>Reads a table whose rows declare crops or plots.</summary>
    public CsvTable ReadDeclarations(TextSyntax path)
    {
        var table = new CsvTable([], []);
        IsComplete &= diagnostics.Try(() => table = ReadTable(path));
        return table;
    }
}
