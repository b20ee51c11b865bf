using CropLang.Compiler.Lowering;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Highs;
using Terms = System.Collections.Generic.List<(int Row, double Value)>;

namespace CropLang.Solver.Compact;

/// <summary>
/// Gives each of the <see cref="CoverSquares"/> a mixture of its joint states, which must agree with its cells and,
/// unless the rows are folded, with the squares beside it.
/// </summary>
/// <param name="program">Where the variables and rows go.</param>
/// <param name="layout">The layout.</param>
/// <param name="termsOf">For a cell, by state: the terms of the variable that says it is in that state.</param>
internal sealed class SquareRows(LinearProgram program, TreeLayout layout, Func<int, IEnumerable<Terms>> termsOf)
{
    // The corners that a square shares with another, and the sign of its terms in their rows.
    private static readonly (int One, int Other, int Sign)[] Sides = [(0, 1, 1), (2, 3, -1), (0, 2, 1), (1, 3, -1)];

    private readonly Interner<(int One, int Other, int OneState, int OtherState)> sideStates = new();
    private readonly LazyRows sideRows = new(program, 0, 0);

    /// <param name="groups">The cells with like surroundings.</param>
    /// <param name="isFolded">Whether the rows of squares of like cells are added up.</param>
    public void Add(int[][] groups, bool isFolded)
    {
        var groupOf = groups.SelectMany((alike, group) => alike.Select(cell => (cell, group))).ToDictionary();
        int[] GroupsOf(int[] square) => Array.ConvertAll(square, cell => groupOf[cell]);
        var kinds = CoverSquares.Of(layout)
            .GroupBy(GroupsOf, ArrayComparer<int>.Instance)
            .Select(alike => (Squares: alike.ToArray(), Joint: CoverSquares.JointStates(layout, alike.First())))
            .Where(kind => kind.Joint is not null)
            .ToList();
        var shared = kinds.SelectMany(kind => isFolded ? [] : kind.Squares)
            .SelectMany(_ => Sides, (cells, side) => (cells[side.One], cells[side.Other]))
            .CountBy(pair => pair)
            .Where(pair => pair.Value > 1)
            .Select(pair => pair.Key)
            .ToHashSet();
        foreach (var (alike, joint) in kinds)
        {
            foreach (var squares in isFolded ? [alike] : alike.Chunk(1))
                AddMixture(squares, joint!, shared);
        }
    }

    private void AddMixture(int[][] squares, List<int[]> joint, HashSet<(int, int)> shared)
    {
        var cells = squares[0];
        int[] firstRows = [.. cells.Select((_, corner) => AddStates([.. squares.Select(square => square[corner])]))];
        var sides = Array.FindAll(Sides, side => shared.Contains((cells[side.One], cells[side.Other])));
        foreach (var states in joint)
        {
            Terms terms = [.. firstRows.Zip(states, (first, state) => (first + state, -1.0))];
            foreach (var (one, other, sign) in sides)
            {
                var key = sideStates.Add((cells[one], cells[other], states[one], states[other]));
                terms.Add((sideRows.RowOf(key), sign));
            }

            program.AddContinuous(0, squares.Length, terms);
        }
    }

    // A row for each state, which counts those of some like cells that have it. Gives the first.
    private int AddStates(int[] cells)
    {
        var first = program.RowLower.Count;
        for (var state = 0; state < CoverSquares.StatesOf(layout.Cells[cells[0]]); state++)
            program.AddRow(0, 0);
        foreach (var (state, terms) in cells.SelectMany(cell => termsOf(cell).Index()))
            terms.Add((first + state, 1));
        return first;
    }
}
