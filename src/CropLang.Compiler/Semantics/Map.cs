namespace CropLang.Compiler.Semantics;

/// <summary>A map or one level of a table.</summary>
/// <param name="Entries">The values by <see cref="KeyOf"/>.</param>
/// <param name="Default">What a missing key gives; with none it is an error.</param>
internal sealed record Map(IReadOnlyDictionary<string, Value> Entries, Value? Default)
{
    /// <summary>One spelling for each number, so that the key <c>1.0</c> matches the number 1.</summary>
    public static string KeyOf(string written) => Value.Parse(written).Name!;

    public Value? Find(string name) =>
        Entries.TryGetValue(name, out var value) || Entries.TryGetValue(KeyOf(name), out value) ? value : Default;
}
