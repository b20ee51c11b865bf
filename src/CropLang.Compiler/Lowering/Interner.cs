namespace CropLang.Compiler.Lowering;

/// <summary>Numbers distinct values from 0, in the order in which they are first seen.</summary>
internal sealed class Interner<T>(IEqualityComparer<T>? comparer = null)
    where T : notnull
{
    private readonly Dictionary<T, int> ids = new(comparer);
    private readonly List<T> items = [];

    public IReadOnlyList<T> Items => items;

    public int Count => items.Count;

    public T this[int id] => items[id];

    public int Add(T item)
    {
        if (!ids.TryGetValue(item, out var id))
        {
            id = items.Count;
            ids.Add(item, id);
            items.Add(item);
        }

        return id;
    }

    /// <summary>The number of a value, or -1.</summary>
    public int Find(T item) => ids.TryGetValue(item, out var id) ? id : -1;
}

/// <summary>Compares arrays by their items.</summary>
internal sealed class ArrayComparer<T> : IEqualityComparer<T[]>
    where T : IEquatable<T>
{
    public static ArrayComparer<T> Instance { get; } = new();

    public bool Equals(T[]? x, T[]? y)
    {
        if (x!.Length != y!.Length)
            return false;
        for (var i = 0; i < x.Length; i++)
        {
            if (!x[i].Equals(y[i]))
                return false;
        }

        return true;
    }

    public int GetHashCode(T[] items)
    {
        var hash = items.Length;
        foreach (var item in items)
            hash = unchecked((hash * -1521134295) + item.GetHashCode());
        return hash;
    }
}
