using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Pricing;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Annealing;

/// <summary>Lays out the <see cref="Field"/> of a problem, and gives it a plan to start from.</summary>
internal sealed class FieldBuilder
{
    // Pricing does not know the waits outside the graph, so a plot may need several tries.
    private const int TriesForPlot = 8;

    private readonly Problem problem;
    private readonly Dice dice;
    private readonly Lazy<Pricer> pricer;
    private readonly int cells;

    // By plot. A cell has that of its first cover.
    private readonly int[] classOf;

    public FieldBuilder(Job job, Dice dice, double stake)
    {
        problem = job.Problem;
        this.dice = dice;
        pricer = new(job.NewPricer);
        Tables = new Tables(problem);

        var ofCells = problem.Model.Layout?.ClassesOf.Select(covers => covers[0]) ?? [];
        var ofOthers = problem.Classes.SelectMany((plots, c) =>
            Enumerable.Repeat(c, plots.IsInLayout ? 0 : plots.Count!.Value));
        cells = ofCells.Count();
        classOf = [.. ofCells, .. ofOthers];
        Bed[] beds = [.. classOf.Select(_ => new Bed(problem.Model.Periods))];
        JoinNeighbours(beds);
        Field = new Field(problem, Tables, beds, new RowLedger(problem, stake));
        Grove = problem.HasTrees ? new Grove(problem, Tables, Field, dice) : null;
    }

    public Tables Tables { get; }

    public Field Field { get; }

    public Grove? Grove { get; }

    /// <summary>
    /// Takes as much of a proposal as fits, and gives the other plots as few plantings as their rules allow.
    /// False if one is left without a rotation.
    /// </summary>
    public bool Load(Proposal proposal)
    {
        Field.Reset();
        Grove?.Load(proposal.Trees);
        var isWhole = Field.Settle(double.PositiveInfinity);

        var given = new Queue<Rotation>?[problem.Classes.Length];
        foreach (var (c, rotation) in proposal.Columns)
        {
            given[c] ??= [];
            given[c]!.Enqueue(rotation);
        }

        var rest = new List<(Bed Bed, ClassTable Table)>();
        foreach (var (plot, bed) in Field.Beds.Index())
        {
            if ((plot < cells ? Grove!.TableOf(plot) : Tables.Classes[classOf[plot]]) is not { } table)
                continue;
            if (given[table.Index] is not { Count: > 0 } rotations || !Give(bed, table, rotations.Dequeue()))
                rest.Add((bed, table));
        }

        isWhole &= rest.TrueForAll(pair => GiveLeast(pair.Bed, pair.Table));
        return isWhole;
    }

    private void JoinNeighbours(Bed[] beds)
    {
        var plotOf = new int[problem.Classes.Length];
        Array.Fill(plotOf, -1);
        foreach (var (plot, c) in classOf.Index())
            plotOf[c] = plot;

        // The classes of one cell all have the same conflicts, so the first stands for them.
        foreach (var (bed, c) in beds.Zip(classOf))
        {
            var beside = Tables.NeighboursOf(c).Where(other => plotOf[other.Class] >= 0);
            bed.Neighbours = [.. beside.Select(other => (beds[plotOf[other.Class]], other.Spacing))];
        }
    }

    private bool GiveLeast(Bed bed, ClassTable table)
    {
        if (table.MayLieIdle && Give(bed, table, Rotation.None))
            return true;
        for (var tries = 0; tries < TriesForPlot; tries++)
        {
            var rotation = pricer.Value.Price(table.Index, (_, prices) => PriceThriftily(bed, table, prices)).Rotation;
            if (rotation is null)
                return false;
            if (Give(bed, table, rotation))
                return true;
        }

        return false;
    }

    private void PriceThriftily(Bed bed, ClassTable table, Span<double> prices)
    {
        var moves = problem.Classes[table.Index].Graph.Moves;
        WorkClock.Spend(Effort.Step * 2 * moves.Length);
        for (var m = 0; m < moves.Length; m++)
        {
            var (crop, start, duration, _) = moves[m];
            var fits = double.IsFinite(table.Costs[m]) && (crop == 0 || bed.HasRoomBeside(new Sowing(crop, start - 1)));
            prices[m] = !fits ? double.PositiveInfinity : crop == 0 ? 0 : duration * (1 + dice.NextDouble());
        }

        prices[table.Use] = 0;
    }

    private bool Give(Bed bed, ClassTable table, Rotation rotation)
    {
        var moves = problem.Classes[table.Index].Graph.Moves;
        WorkClock.Spend(Effort.Step * 4 * (rotation.Moves.Length + 10));
        Field.Open(bed);
        bed.Table = table;
        foreach (var move in rotation.Moves)
        {
            if (move == table.Use || moves[move].IsFallow)
                continue;
            var sowing = new Sowing(moves[move].Crop, moves[move].Start - 1);
            if (bed.HasRoom(sowing))
                bed.Add(sowing);
        }

        return Field.Settle(double.PositiveInfinity);
    }
}
