using CropLang.Solver.Model;

namespace CropLang.Solver.Sharing;

/// <summary>The latest rotations that some worker found good. Each reader keeps its own place.</summary>
internal sealed class ColumnPool
{
    // Readers that fall further behind than this miss the oldest.
    private const int Capacity = 4096;

    private readonly Lock gate = new();
    private readonly Queue<Column> columns = new();
    private long added;

    public void Add(IEnumerable<Column> found)
    {
        lock (gate)
        {
            foreach (var column in found)
            {
                if (columns.Count == Capacity)
                    columns.Dequeue();
                columns.Enqueue(column);
                added++;
            }
        }
    }

    public bool HasMore(long place) => Volatile.Read(ref added) > place;

    /// <summary>The next columns after a reader's place, which moves on past them.</summary>
    public Column[] Read(ref long place, int most)
    {
        lock (gate)
        {
            var oldest = added - columns.Count;
            place = Math.Max(place, oldest);
            Column[] read = [.. columns.Skip((int)(place - oldest)).Take(most)];
            place += read.Length;
            return read;
        }
    }
}
