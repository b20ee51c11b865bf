using CropLang.Compiler.Data;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Syntax;

namespace CropLang.Compiler.Binding;

/// <summary>
/// The statements of a model and of all that it imports, each file once, and the tables that they name.
/// </summary>
internal sealed class SourceSet(Func<string, byte[]> readBytes, DiagnosticBag diagnostics)
{
    private readonly List<StatementSyntax> statements = [];
    private readonly HashSet<string> loaded = [];
    private readonly HashSet<string> loading = [];
    private readonly List<SourceText> texts = [];

    public IReadOnlyList<StatementSyntax> Statements => statements;

    /// <summary>
    /// False if a model or table that declares names could not be read; unknown names then go unreported.
    /// </summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>An error in reading or parsing a file, if there was one.</summary>
    public Location? FirstFault { get; private set; }

    /// <summary>Known once every file is loaded.</summary>
    public Vocabulary Vocabulary => field ??= new Vocabulary(texts, statements);

    public void Load(string path, Location namedAt)
    {
        if (!TryToRead(() => LoadFile(path, namedAt)))
            IsComplete = false;
    }

    /// <summary>Reads the table of a <c>table</c> statement.</summary>
    public Table ReadTable(TextSyntax path, string name, IEnumerable<string> crops)
    {
        var shape = new TableShape { IsValueHeading = new HashSet<string>(crops, LooseNames.Comparer).Contains };
        Table? table = null;
        TryToRead(() => table = Table.In(ReadSheet(path, name), shape, diagnostics));
        if (table is null)
            throw new AlreadyReportedException();
        if (table.Rows.Count == 0)
        {
            diagnostics.Add(FileErrors.Doubtful(
                table.Header[0].Location, "this table has a header, but no rows", "export it again, with its data"));
        }

        return table;
    }

    /// <summary>
    /// Reads a table whose rows declare things of a kind, which has several names. Null if that failed.
    /// </summary>
    public Declarations? ReadDeclarations(TextSyntax path, string[] kind, string[] builtIn, int limit) =>
        Declaring(() => DeclarationsIn(path, kind, builtIn, limit));

    /// <summary>Reads a GeoJSON file, and the plots that it declares. Null if that failed.</summary>
    public Tuple<FieldMap, Declarations>? ReadMap(TextSyntax path, string[] builtIn) => Declaring(() =>
    {
        var source = TextFiles.Read(Resolve(path), path.Location, readBytes);
        var map = FieldMap.Parse(source, PlotBinder.MaxPlots, diagnostics);
        return Tuple.Create(map, new Declarations(map.Properties, builtIn, Vocabulary, diagnostics));
    });

    private static string Resolve(TextSyntax path) => TextFiles.Resolve(path.Location.Source.Path, path.Value);

    private void LoadFile(string path, Location namedAt)
    {
        using var level = Semantics.Nesting.Enter(namedAt);
        var source = TextFiles.Read(path, namedAt, readBytes, TextFiles.MaxModelBytes);
        var identity = Path.GetFullPath(path);
        if (loading.Contains(identity))
            diagnostics.Add(FileErrors.ImportCycle(namedAt, path));
        if (!loaded.Add(identity))
            return;

        loading.Add(identity);
        texts.Add(source);
        foreach (var statement in SourceParser.ParseFile(source, diagnostics))
        {
            if (statement is ImportSyntax import)
                Load(TextFiles.Resolve(path, import.Path.Value), import.Path.Location);
            else
                statements.Add(statement);
            IsComplete &= statement is not BrokenSyntax { Words: ["import" or "crops" or "plots", ..] };
        }

        loading.Remove(identity);
    }

    private Declarations DeclarationsIn(TextSyntax path, string[] kind, string[] builtIn, int limit)
    {
        var shape = new TableShape
        {
            NameHeadings = ["name", .. kind],
            Headings = builtIn,
            IsValueHeading = heading =>
                builtIn.Contains(heading, LooseNames.Comparer) || Vocabulary.Attributes(heading).Any(),
        };
        var table = Table.In(ReadSheet(path, [.. kind.Select(word => word + "s"), .. kind]), shape, diagnostics);
        if (table.Rows.Count > limit)
        {
            const string Hint = "leave out the rows that the plan does not need";
            throw new ModelException(SizeErrors.TooLarge(path.Location, kind[0] + "s", limit, Hint));
        }

        if (table.Header.Count > 1 && table.Header.Skip(1).All(CellNumbers.CouldBeNumber))
        {
            const string Problem = "this table has no header: its first row holds numbers";
            throw Table.Malformed(table.Header[1].Location, Problem, "add a row that names the columns");
        }

        return new Declarations(table, builtIn, Vocabulary, diagnostics);
    }

    private Sheet ReadSheet(TextSyntax path, params string[] usualNames) =>
        path.Value.EndsWith("json", StringComparison.OrdinalIgnoreCase)
            ? throw Table.Malformed(path.Location, "only plots can be read from a map", "give a .csv or .xlsx file")
            : Sheet.Read(Resolve(path), path.Location, readBytes, usualNames);

    private T? Declaring<T>(Func<T> read)
        where T : class
    {
        T? result = null;
        IsComplete &= TryToRead(() => result = read());
        return result;
    }

    private bool TryToRead(Action read)
    {
        var known = diagnostics.Count;
        var isRead = diagnostics.Try(read);
        FirstFault ??= diagnostics.Sorted(known).FirstOrDefault(found => found.Severity == Severity.Error)?.Location;
        return isRead;
    }
}
