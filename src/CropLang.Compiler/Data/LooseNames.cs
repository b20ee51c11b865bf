namespace CropLang.Compiler.Data;

/// <summary>
/// Compares names as a person who heads a column does: letter case does not count, and a space or hyphen is an
/// underscore.
/// </summary>
internal sealed class LooseNames : IEqualityComparer<string>
{
    public static LooseNames Comparer { get; } = new();

    /// <summary>Whether no two of the names would be taken for one.</summary>
    public static bool TellApart(IEnumerable<string> names) =>
        names.Distinct().GroupBy(name => name, Comparer).All(alike => alike.Count() == 1);

    public bool Equals(string? x, string? y)
    {
        if (x is null || y is null || x.Length != y.Length)
            return x == y;
        for (var i = 0; i < x.Length; i++)
        {
            if (Fold(x[i]) != Fold(y[i]))
                return false;
        }

        return true;
    }

    public int GetHashCode(string obj)
    {
        var hash = 0;
        foreach (var c in obj)
            hash = unchecked((hash * 31) + Fold(c));
        return hash;
    }

    private static char Fold(char c) => c is ' ' or '-' ? '_' : char.ToUpperInvariant(c);
}
