using CropLang.Compiler.Lowering.Trees;
using CropLang.Compiler.Semantics;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Compact;

/// <summary>
/// What the four cells of a square can be at once. A cell's state is the place of its cover in its list or, past the
/// covers, that of its tree among its sites. Rows on single cells let a relaxation have the roots of scattered trees
/// with the shade of crowded ones, and so do rows on pairs. In the paper's orchard, larger windows add nothing.
/// </summary>
internal static class CoverSquares
{
    // Beyond so many joint states a square costs more than it is likely to say.
    private const int MostStates = 400;

    /// <summary>The cells of each square, from north-west to south-east.</summary>
    public static IEnumerable<int[]> Of(TreeLayout layout)
    {
        // Cells go row by row, so one grid ends where the next has its first cell.
        var cellAt = new Dictionary<(int Grid, Offset Position), int>();
        var grid = 0;
        foreach (var (cell, (_, position, _, _, _)) in layout.Cells.Index())
        {
            grid += position == default ? 1 : 0;
            cellAt[(grid, position)] = cell;
            var (south, east) = position;
            if (south == 0 || east == 0)
                continue;
            Offset[] corners = [new(south - 1, east - 1), new(south - 1, east), new(south, east - 1), position];
            yield return [.. corners.Select(corner => cellAt[(grid, corner)])];
        }
    }

    public static int StatesOf(GridCell cell) => cell.Covers.Length + cell.Sites.Length;

    /// <summary>
    /// At least all that some cells can have at once, each with a state for each cell. Null if too many.
    /// </summary>
    public static List<int[]>? JointStates(TreeLayout layout, int[] cells)
    {
        List<int[]> joint = [[]];
        foreach (var cell in cells)
        {
            var states = Enumerable.Range(0, StatesOf(layout.Cells[cell]));
            var longer = joint.SelectMany(_ => states, (earlier, state) => (int[])[.. earlier, state]);
            joint = [.. longer.Where(all => MayMeet(layout, cells.Zip(all))).Take(MostStates + 1)];
            if (joint.Count > MostStates)
                return null;
        }

        return joint;
    }

    // Plants every tree that no state forbids, and sees whether the covers come about. Those trees may clash with each
    // other, so it can only err towards yes.
    private static bool MayMeet(TreeLayout layout, IEnumerable<(int Cell, int State)> states)
    {
        var planted = new List<int>();
        var bare = new List<(GridCell Cell, ulong Cover)>();
        var barred = new HashSet<int>();
        foreach (var (index, state) in states)
        {
            var cell = layout.Cells[index];
            WorkClock.Spend(Effort.Step * 2 * cell.CoveredBy.Length);
            if (state >= cell.Covers.Length)
            {
                planted.Add(cell.Sites[state - cell.Covers.Length]);
                barred.UnionWith(layout.Sites[planted[^1]].Clashes);
                continue;
            }

            bare.Add((cell, cell.Covers[state]));
            barred.UnionWith(cell.Sites);
            foreach (var (site, cover) in cell.CoveredBy)
            {
                if ((cover & ~cell.Covers[state]) != 0)
                    barred.Add(site);
            }
        }

        ulong FullestCover(GridCell cell) =>
            cell.CoveredBy
                .Where(reach => !barred.Contains(reach.Index))
                .Aggregate(0UL, (all, reach) => all | reach.Cover);
        return !planted.Exists(barred.Contains) && bare.TrueForAll(own => FullestCover(own.Cell) == own.Cover);
    }
}
