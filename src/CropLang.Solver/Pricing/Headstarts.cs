using System.Runtime.CompilerServices;
using CropLang.Compiler.Emit;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>
/// For each node of a cyclic graph, the cost of the cheapest way from it to some periods well beyond the last source.
/// Long cheapest paths soon merge, so the difference between two sources is nearly the same whichever sink they run to.
/// One for each thread.
/// </summary>
internal sealed unsafe class Headstarts
{
    // The ways end between a quarter and a third of a lap beyond the last source. Longer ones have merged more surely,
    // and take longer to find.
    private const int NearEndsInLap = 4;
    private const int FarEndsInLap = 3;

    private readonly SweepProgram program;

    // By shape: its terms in reverse order, so that a slot is final before anything is taken from it.
    private readonly Term[][] termsOf;

    // By slot, for the end of the lap before, this lap and the next.
    private readonly double[] onward;

    public Headstarts(SweepProgram program)
    {
        this.program = program;
        termsOf = [.. program.Shapes.Select(ReversedTerms)];
        onward = new double[program.Reach + (2 * program.SlotCount)];
    }

    /// <summary>0 where the prices bar every way on.</summary>
    public double Of(int node)
    {
        var cost = onward[program.Reach + program.SlotOf[node]];
        return double.IsFinite(cost) ? cost : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(double* costs, int lastSource)
    {
        var graph = program.Graph;
        var periods = graph.Periods;
        var nearEnd = lastSource + (periods / NearEndsInLap);
        var farEnd = lastSource + (periods / FarEndsInLap);
        int FirstSlot(int step) =>
            program.Reach + program.FirstSlot[step % periods] + (step / periods * program.SlotCount);
        WorkClock.Spend(Effort.Number * graph.Arcs.Length * farEnd / periods);
        onward.AsSpan(0, FirstSlot(nearEnd)).Fill(double.PositiveInfinity);
        onward.AsSpan(FirstSlot(nearEnd)..FirstSlot(farEnd + 1)).Clear();

        fixed (double* allSlots = onward)
        {
            for (var step = farEnd; step > 0; step--)
            {
                var slots = allSlots + FirstSlot(step);
                var stepCosts = costs + graph.FirstMove[step % periods];
                var shape = program.ShapeOf[step % periods];
                var terms = termsOf[shape];
                var junctions = program.Shapes[shape].Junctions;
                var i = 0;
                for (; i < terms.Length && terms[i].Head >= junctions; i++)
                {
                    var term = terms[i];
                    slots[term.Tail] = double.MinNative(slots[term.Tail], slots[term.Head] + stepCosts[term.Move]);
                }

                for (; i < terms.Length; i++)
                    slots[terms[i].Tail] = double.MinNative(slots[terms[i].Tail], slots[terms[i].Head]);
            }
        }
    }

    private static Term[] ReversedTerms(SweepShape shape)
    {
        var all = shape.Slots.SelectMany((terms, slot) => terms.Select(term => new Term(slot, term.Slot, term.Move)));
        return [.. all.Reverse()];
    }

    private readonly record struct Term(int Head, int Tail, int Move);
}
