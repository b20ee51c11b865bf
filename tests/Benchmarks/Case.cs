namespace CropLang.Benchmarks;

/// <summary>A model of the checkout, with values for its params.</summary>
internal sealed record Case(string Name, string Path, params (string Name, int Value)[] Parameters)
{
    private static readonly (string Name, int Rows, int Length)[] Families = [("garden", 5, 72), ("village", 7, 12), ("arable", 15, 8)];

    public static IReadOnlyList<Case> Reference { get; } =
    [
        Listed("adjacency", "checkerboard-72-20"), Listed("adjacency", "irregular-72-20"), Listed("least-land", "unequal-8-12-70"),
        Listed("least-land", "equal-60-0.1ha"), Listed("arable", "farm-150"), new("orchard-20", "tests/cases/orchard/orchard.crop", ("size", 20)),
    ];

    /// <summary>Farms that mix the papers' features.</summary>
    public static IReadOnlyList<Case> WholeFarms { get; } =
    [
        .. new[]
        {
            "alley-8", "alley-20", "boxes-12", "boxes-24-cyclic", "boxes-40", "boxes-80-weekly",
            "estate-20", "estate-60", "estate-300", "supply-30", "supply-90",
        }.Select(name => Listed("whole-farms", name)),
    ];

    /// <summary>Three kinds of farm, each at its usual size, with ten times the plots, and with ten times the periods.</summary>
    public static IReadOnlyList<Case[]> Scaled { get; } = [.. Families.Select(family => new[] { ("", 1, 1), ("-plots-x10", 10, 1), ("-periods-x10", 1, 10) }
        .Select(size => new Case(family.Name + size.Item1, $"tests/Benchmarks/Models/{family.Name}.crop", ("rows", family.Rows * size.Item2), ("length", family.Length * size.Item3)))
        .ToArray())];

    public static IReadOnlyList<Case> Large { get; } = [.. Scaled.SelectMany(sizes => sizes.Skip(1))];

    public static IEnumerable<Case> All => Reference.Concat(WholeFarms).Concat(Scaled.SelectMany(sizes => sizes));

    public CompileOptions Options => new() { Parameters = Parameters.ToDictionary(parameter => parameter.Name, parameter => $"{parameter.Value}") };

    /// <summary>The best objective that tests/cases/expected.csv has for it, without params.</summary>
    public double? BestKnown => ExpectedRow.Read(Repository.PathOf("tests/cases/expected.csv"))
        .Find(row => Path == $"tests/cases/{row.Name}")?.Known.Objective;

    public static Case Named(string name) => All.Single(candidate => candidate.Name == name);

    public CropModel Compile(CompileOptions? options = null) => Models.Compile(Repository.PathOf(Path), options ?? Options);

    private static Case Listed(string folder, string name) => new(name, $"tests/cases/{folder}/{name}.crop");
}
