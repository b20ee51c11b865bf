using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Formatting;
using CropLang.Compiler.Syntax;
using static CropLang.Compiler.Syntax.Generated.CropLexer;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Where a model's files write which words. Binding folds constants away, so only the text still knows what a rule
/// names. A keyword counts as a word too, which can hide a warning but never raises one.
/// </summary>
internal sealed class Wording
{
    private readonly string path;
    private readonly Dictionary<SourceText, List<(Location At, string Text)>> files;
    private readonly ILookup<string, Location> places;
    private readonly HashSet<string> adjustable = [];

    public Wording(string path, IReadOnlyList<StatementSyntax> statements)
    {
        (this.path, Statements) = (path, statements);
        files = statements
            .Select(statement => statement.Location.Source)
            .Distinct()
            .ToDictionary(source => source, source => Words(new Location(source, 0, source.Text.Length)));
        places = files.Values.SelectMany(words => words).ToLookup(word => word.Text, word => word.At);

        adjustable.UnionWith(statements
            .OfType<ConstantSyntax>()
            .Where(constant => constant.IsParameter)
            .Select(constant => constant.Name.Text));
        var definitions = adjustable.Count == 0 ? [] : statements.SelectMany(Definitions).ToList();
        for (var known = 0; known < adjustable.Count;)
        {
            known = adjustable.Count;
            foreach (var (name, _) in definitions.Where(definition => ReadsParameter(definition.Value)))
                adjustable.Add(name);
        }
    }

    public IReadOnlyList<StatementSyntax> Statements { get; }

    /// <summary>The names and keywords in a stretch of any file.</summary>
    public static List<(Location At, string Text)> Words(Location stretch)
    {
        var text = stretch.Source.Text.Substring(stretch.Start, stretch.Length);
        var locator = new TokenLocator(stretch, text);
        return [.. Lexing.Tokens(text)
            .Where(token => token.Type is >= AND and <= QUOTED_NAME)
            .Select(token => (locator.Of(token), token.Text.Trim('`').Composed()))];
    }

    /// <summary>
    /// Whether a place is in the model's own file. An imported one serves other models too, which may need all that it
    /// holds.
    /// </summary>
    public bool IsOwn(Location at) => at.Source.Path == path;

    /// <summary>Whether a stretch is in the model's own file, and no param can change what it does.</summary>
    public bool IsOwnAndFixed(Location stretch) => IsOwn(stretch) && !ReadsParameter(stretch);

    /// <summary>Whether a place is in a <c>.crop</c> file that the model imports.</summary>
    public bool IsImported(Location at) => !IsOwn(at) && files.ContainsKey(at.Source);

    public IEnumerable<Location> PlacesOf(string word) => places[word];

    /// <summary>
    /// Whether a stretch reads a param, even through other names. What does nothing now may then do something under
    /// <c>--set</c>.
    /// </summary>
    public bool ReadsParameter(Location stretch)
    {
        if (adjustable.Count == 0 || !files.TryGetValue(stretch.Source, out var words))
            return false;
        var byStart = Comparer<(Location At, string)>.Create((a, b) => a.At.Start.CompareTo(b.At.Start));
        var first = words.BinarySearch((stretch, ""), byStart);
        for (var i = first < 0 ? ~first : first; i < words.Count && words[i].At.Start < stretch.End; i++)
        {
            if (adjustable.Contains(words[i].Text))
                return true;
        }

        return false;
    }

    private static IEnumerable<(string Name, Location Value)> Definitions(StatementSyntax statement) => statement switch
    {
        ConstantSyntax constant => [(constant.Name.Text, constant.Value.Location)],
        GroupSyntax group => [(group.Name.Text, group.Location)],
        TableSyntax table => [(table.Name.Text, table.Location)],
        StateSyntax state =>
        [
            (state.Name.Text, state.Range.Location),
            .. state.Block.Transitions.Select(line => (state.Name.Text, line.Location)),
        ],
        CropSyntax crop => Settings(crop.Block, name => [name]),
        TreeSyntax tree => Settings(tree.Block, name => [name]),
        FallowSyntax fallow => Settings(fallow.Block, name => [name]),
        PlotSyntax plot => Settings(plot.Block, name => name switch
        {
            "count" or "grid" => ["row", "column", "farm_area", "land", "area"],
            "area" => [name, "farm_area", "land"],
            _ => [name],
        }),
        CalendarSyntax calendar => Settings(calendar.Block, _ => ["period", "season", "month", "year"]),
        _ => [],
    };

    private static IEnumerable<(string Name, Location Value)> Settings(
        BlockSyntax block, Func<string, string[]> namesSetBy) =>
        from setting in block.Settings
        where setting.Value is not null
        from name in namesSetBy(setting.Name.Text)
        select (name, setting.Value!.Location.Through((setting.By ?? setting.Value).Location));
}
