using static System.FormattableString;

namespace CropLang.Compiler.Emit;

/// <summary>
/// The statements of one shape, cut into methods. Each junction is computed just before its first use and lives in a
/// local, so that few are alive at a time; it reaches memory only if something outside its method reads it.
/// </summary>
internal sealed class UnrolledStep
{
    // The JIT stops optimising a method that is much longer.
    private const int TermsInMethod = 400;

    // Costs held in locals, of the 16 vector registers that the narrowest machine has.
    private const int MostHeldCosts = 6;

    // A cost with fewer uses is not worth a register.
    private const int LeastUsesToHold = 3;

    private readonly SweepShape shape;
    private readonly bool sharesCosts;
    private readonly List<List<int>> parts = [];
    private readonly int[] partOf;
    private readonly ILookup<int, int> readingParts;
    private int termsInPart = TermsInMethod;

    public UnrolledStep(SweepShape shape, bool sharesCosts)
    {
        (this.shape, this.sharesCosts) = (shape, sharesCosts);
        partOf = [.. shape.Slots.Select(_ => -1)];
        foreach (var slot in Enumerable.Range(0, shape.Slots.Length).OrderBy(slot => slot < shape.Junctions))
            Place(slot);
        readingParts = shape.Slots
            .SelectMany((terms, slot) => terms.Select(term => (term.Slot, Part: partOf[slot])))
            .ToLookup(read => read.Slot, read => read.Part);
    }

    public int PartCount => parts.Count;

    public IEnumerable<string> Statements(int part)
    {
        // A store to v might change c for all that the JIT knows, so it would load a cost again at each use.
        int[] held = [.. parts[part]
            .SelectMany(slot => shape.Slots[slot])
            .Where(term => term.Move >= 0)
            .GroupBy(term => term.Move)
            .Where(uses => uses.Count() >= LeastUsesToHold)
            .OrderByDescending(uses => uses.Count())
            .Take(MostHeldCosts)
            .Select(uses => uses.Key)
            .OrderBy(move => move)];
        string Cost(int move) => held.Contains(move) ? Invariant($"c{move}") : Load(move);
        string Label(int slot) => slot >= 0 && partOf[slot] == part ? Invariant($"j{slot}") : Invariant($"v[{slot}]");

        foreach (var move in held)
            yield return $"Lanes {Cost(move)} = {Load(move)};";
        foreach (var slot in parts[part])
        {
            // Rounding keeps the order of sums, so a label plus its least cost is exactly the least of the sums.
            string Sum(IGrouping<int, int> moves) =>
                Label(moves.Key) + (slot < shape.Junctions ? "" : " + " + Minimum([.. moves.Select(Cost)]));
            var value = Minimum([.. shape.Slots[slot].GroupBy(term => term.Slot, term => term.Move).Select(Sum)]);
            var isReadOutside = shape.IsReadLater[slot] || readingParts[slot].Any(reader => reader != part);
            var store = isReadOutside ? Invariant($"v[{slot}] = ") : "";
            var local = readingParts[slot].Contains(part) ? Invariant($"Lanes j{slot} = ") : "";
            yield return local + store + value + ";";
        }
    }

    // A balanced tree, so that the minima do not wait for each other.
    private static string Minimum(string[] terms) => terms.Length switch
    {
        0 => "Create(double.PositiveInfinity)",
        1 => terms[0],
        _ => $"MinNative({Minimum([.. terms.Take(terms.Length / 2)])}, {Minimum([.. terms.Skip(terms.Length / 2)])})",
    };

    private string Load(int move) => sharesCosts ? Invariant($"Create(c[{move}])") : Invariant($"c[{move}]");

    private void Place(int slot)
    {
        if (slot < 0 || partOf[slot] >= 0)
            return;
        foreach (var term in shape.Slots[slot])
            Place(term.Slot);

        if (termsInPart >= TermsInMethod)
        {
            parts.Add([]);
            termsInPart = 0;
        }

        partOf[slot] = parts.Count - 1;
        parts[partOf[slot]].Add(slot);
        termsInPart += shape.Slots[slot].Length;
    }
}
