using CropLang.Compiler.Lowering;

namespace CropLang.Compiler.Emit;

/// <summary>
/// Plans the minima of many overlapping sets so that they share their work. "Every family but one", for eleven
/// families, then costs about three operations a family, not ten.
/// </summary>
internal sealed class SharedMinima
{
    // The pair search is cubic. Only items in several sets take part in it, so there may be more items in all.
    private const int MostItemsToPair = 64;
    private const int MostItems = 3 * MostItemsToPair;
    private const int MostSets = 2 * MostItemsToPair;

    // Periods a year apart mostly ask the same.
    private readonly Dictionary<int[], (IReadOnlyList<int[]>, int[])> planned = new(ArrayComparer<int>.Instance);

    /// <summary>
    /// Items are numbers from 0 up to <paramref name="itemCount"/>; junction <c>j</c> is item <c>itemCount + j</c>, and
    /// the minimum of earlier items. Each set comes back as the one item that holds its minimum.
    /// </summary>
    public (IReadOnlyList<int[]> Junctions, int[] ItemOfSet) Plan(IReadOnlyList<int[]> sets, int itemCount)
    {
        int[] key = [itemCount, .. sets.SelectMany(set => set.Append(-1))];
        if (!planned.TryGetValue(key, out var plan))
        {
            plan = Search(sets, itemCount);
            planned[key] = plan;
        }

        return plan;
    }

    private static (IReadOnlyList<int[]>, int[]) Search(IReadOnlyList<int[]> sets, int itemCount)
    {
        var junctions = new List<int[]>();
        int Join(IReadOnlyList<int> items)
        {
            if (items.Count == 1)
                return items[0];
            junctions.Add([.. items]);
            return itemCount + junctions.Count - 1;
        }

        // Items that lie in just the same sets are always taken together.
        var users = sets
            .SelectMany((set, s) => set.Length > 1 ? set.Select(item => (item, s)) : [])
            .GroupBy(pair => pair.item, pair => pair.s)
            .OrderBy(group => group.Key)
            .GroupBy(group => group.ToArray(), group => group.Key, ArrayComparer<int>.Instance)
            .Select(group => (Item: Join([.. group]), Sets: new HashSet<int>(group.Key)))
            .ToList();

        while (users.Count <= MostItems && sets.Count <= MostSets && MostSharedPair(users) is var (a, b))
        {
            var both = new HashSet<int>(users[a].Sets.Intersect(users[b].Sets));
            users[a].Sets.ExceptWith(both);
            users[b].Sets.ExceptWith(both);
            users.Add((Join([users[a].Item, users[b].Item]), both));
            users.RemoveAll(user => user.Sets.Count == 0);
        }

        var members = users
            .SelectMany(user => user.Sets.Select(s => (s, user.Item)))
            .ToLookup(pair => pair.s, pair => pair.Item);
        int[] itemOfSet = [.. sets.Select((set, s) => set.Length == 1 ? set[0] : Join([.. members[s]]))];
        return (junctions, itemOfSet);
    }

    private static (int, int)? MostSharedPair(List<(int Item, HashSet<int> Sets)> users)
    {
        int[] shared = [.. Enumerable.Range(0, users.Count).Where(i => users[i].Sets.Count > 1)];
        var (best, pair) = (1, ((int, int)?)null);
        for (var i = 0; i < shared.Length && shared.Length <= MostItemsToPair; i++)
        {
            var first = users[shared[i]].Sets;
            for (var j = i + 1; j < shared.Length && first.Count > best; j++)
            {
                var second = users[shared[j]].Sets;
                if (second.Count > best && first.Count(second.Contains) is var count && count > best)
                    (best, pair) = (count, (shared[i], shared[j]));
            }
        }

        return pair;
    }
}
