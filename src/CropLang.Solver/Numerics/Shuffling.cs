namespace CropLang.Solver.Numerics;

internal static class Shuffling
{
    /// <summary>The items in an order that the seed of <paramref name="random"/> decides.</summary>
    public static T[] Shuffle<T>(this IEnumerable<T> items, Random random)
    {
        T[] shuffled = [.. items];
        random.Shuffle(shuffled);
        return shuffled;
    }
}
