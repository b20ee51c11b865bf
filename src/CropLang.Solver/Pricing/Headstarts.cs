using System.Runtime.CompilerServices;
using CropLang.Compiler.Emit;
using CropLang.Solver.Numerics;

namespace CropLang.Solver.Pricing;

/// <summary>
/// For each node of a cyclic graph, the cost of the cheapest way from it to some periods well beyond the last source. Long cheapest
/// paths soon merge, so the difference between two sources is nearly the same whichever sink they run to. One for each thread.
/// </summary>
internal sealed unsafe class Headstarts
{
    private readonly SweepProgram program;

    // By shape: its terms in reverse order, so that a slot is final before anything is taken from it.
    private readonly Term[][] termsOf;

    // By slot, for the end of the lap before, this lap and the next.
    private readonly double[] onward;

    public Headstarts(SweepProgram program)
    {
        this.program = program;
        termsOf = [.. program.Shapes.Select(shape => shape.Slots.SelectMany((terms, slot) => terms.Select(term => new Term(slot, term.Slot, term.Move))).Reverse().ToArray())];
        onward = new double[program.Reach + (2 * program.SlotCount)];
    }

    /// <summary>0 where the prices bar every way on.</summary>
    public double Of(int node) => onward[program.Reach + program.SlotOf[node]] is var cost && double.IsFinite(cost) ? cost : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(double* costs, int lastSource)
    {
        var (periods, graph) = (program.Graph.Periods, program.Graph);
        var (from, to) = (lastSource + (periods / 4), lastSource + (periods / 3));
        int FirstSlot(int step) => program.Reach + program.FirstSlot[step % periods] + (step / periods * program.SlotCount);
        WorkClock.Spend(Effort.Number * graph.Arcs.Length * to / periods);
        onward.AsSpan(0, FirstSlot(from)).Fill(double.PositiveInfinity);
        onward.AsSpan(FirstSlot(from)..FirstSlot(to + 1)).Clear();

        fixed (double* slots = onward)
        {
            for (var step = to; step > 0; step--)
            {
                var v = slots + FirstSlot(step);
                var c = costs + graph.FirstMove[step % periods];
                var terms = termsOf[program.ShapeOf[step % periods]];
                var junctions = program.Shapes[program.ShapeOf[step % periods]].Junctions;
                var i = 0;
                for (; i < terms.Length && terms[i].Head >= junctions; i++)
                    v[terms[i].Tail] = double.MinNative(v[terms[i].Tail], v[terms[i].Head] + c[terms[i].Move]);
                for (; i < terms.Length; i++)
                    v[terms[i].Tail] = double.MinNative(v[terms[i].Tail], v[terms[i].Head]);
            }
        }
    }

    private readonly record struct Term(int Head, int Tail, int Move);
}
