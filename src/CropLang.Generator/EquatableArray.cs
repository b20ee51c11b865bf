using System.Collections;

namespace CropLang.Generator;

/// <summary>An array that compares by its items, so that Roslyn can tell when a step's input is unchanged.</summary>
internal sealed class EquatableArray<T>(IEnumerable<T> source) : IEquatable<EquatableArray<T>>, IEnumerable<T>
{
    private readonly T[] items = [.. source];

    public bool Equals(EquatableArray<T>? other) => other is not null && items.SequenceEqual(other.items);

    public override bool Equals(object? obj) => Equals(obj as EquatableArray<T>);

    public override int GetHashCode() => items.Length;

    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
