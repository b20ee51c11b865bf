using System.Runtime.CompilerServices;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>Simulated annealing on the positions of the trees, scored by the cuts. Only the best layout of a run has its crops solved.</summary>
internal sealed class LayoutAnnealing(Job job, CropSubproblem crops)
{
    private const int Stages = 200;

    // A run may take this share of all the work before it, so the first plans come soon on a field of any size.
    private const double RunShare = 0.5;
    private const double LeastWork = 0.5;

    private readonly Problem problem = job.Problem;
    private readonly Compiler.Lowering.Trees.TreeLayout layout = job.Problem.Layout;
    private readonly Random random = job.NewRandom();
    private readonly LayoutDraft draft = new(job.Problem);
    private readonly List<int> everyEntry = [.. Enumerable.Range(0, job.Problem.TallySize)];
    private readonly List<int> toggled = [];
    private readonly Lazy<TreePatterns> patterns = new(() => new TreePatterns(job.Problem));

    // The length of the next run in moves for each site, and the time that its crops get. Both grow while the cuts hold.
    private double sweeps = 10;
    private double patience = 0.25;
    private int runs;

    public void Run(Budget budget)
    {
        while (!budget.IsSpent)
        {
            var score = new CutScore(crops.Cuts, everyEntry.Count);
            var best = job.Board.Best?.Trees;

            // In turn: from a pattern, from scratch, and from the best layout.
            var kind = runs++ % 3;
            draft.Load(kind == 0 ? patterns.Value.Mix(tally => score.Of(tally, everyEntry), random) : kind == 1 ? [] : best ?? []);
            var heat = kind == 1 ? 0.25 : 0.12 * Math.Pow(0.25, random.NextDouble());
            var trees = layout.Sites.Count == 0 ? [] : Anneal(score, heat, budget.Within(Math.Max(LeastWork, RunShare * Budget.Now)));

            var (tally, known) = (problem.TallyOf(trees)!, crops.Cuts.Count);
            crops.Solve(job, trees, budget.Within(patience));
            if (!job.Board.CutsOff(crops.Estimate(tally)))
                patience *= 1.5;
            if (crops.Cuts.Count == known || runs % 10 == 0)
                sweeps = Math.Min(1.3 * sweeps, 20_000);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Anneal(CutScore score, double heat, Budget budget)
    {
        var current = score.Of(draft.Tally, everyEntry);
        var (best, bestScore) = (draft.Trees.ToArray(), score.IsFeasible && IsOpen() ? current : double.PositiveInfinity);
        var (start, step, moves) = (Budget.Now, TypicalStep(score), (long)(sweeps * layout.Sites.Count / Stages) + 1);

        // A run that its time does not cover cools faster, and still ends cold.
        for (var progress = 0.0; progress < 1 && !budget.IsSpent; progress = Math.Max(progress + (1.0 / Stages), (Budget.Now - start) / (0.95 * (budget.End - start))))
        {
            var temperature = heat * step * Math.Pow(0.01 / heat, progress);
            var stageEnd = budget.Within((budget.End - start) / Stages);
            for (var move = 0L; move < moves && (move % 1024 < 1023 || !stageEnd.IsSpent); move++)
            {
                var next = Try(score);
                if (next > current && next - current > -temperature * Math.Log(1 - random.NextDouble()))
                {
                    Undo();
                    continue;
                }

                current = next;
                if (current < bestScore - (1e-9 * step) && score.IsFeasible && IsOpen())
                    (best, bestScore) = (draft.Trees.ToArray(), current);
            }
        }

        return double.IsFinite(bestScore) ? best : [.. draft.Trees];
    }

    // The cuts do not know that whole rotations have turned a tally down.
    private bool IsOpen() => !crops.WasSolved(draft.Tally) || !job.Board.CutsOff(crops.Estimate(draft.Tally));

    // What planting or felling one tree changes, away from the feasibility cuts.
    private double TypicalStep(CutScore score)
    {
        var (from, steps) = (score.Of(draft.Tally, everyEntry), new List<double>());
        for (var i = 0; i < 200; i++)
        {
            if (Math.Abs(Try(score) - from) is > 1e-9 and var step)
                steps.Add(step);
            Undo();
        }

        return steps.Count == 0 ? 1 : steps.Order().ElementAt(steps.Count / 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Try(CutScore score)
    {
        toggled.Clear();
        var (site, kind) = (random.Next(layout.Sites.Count), random.Next(8));
        if (draft.Trees.Count > 0 && kind < 5)
        {
            // A tree moves a little, moves anywhere, or goes.
            var felled = draft.Trees[random.Next(draft.Trees.Count)];
            Toggle(felled);
            site = kind < 2 ? Near(felled) : kind < 4 ? site : -1;
        }

        if (site >= 0 && !draft.Has(site))
        {
            foreach (var other in layout.Sites[site].Clashes)
            {
                if (draft.Has(other))
                    Toggle(other);
            }

            Toggle(site);
        }

        var value = score.Of(draft.Tally, draft.Touched);
        draft.Touched.Clear();
        return value;
    }

    private int Near(int site)
    {
        var (clashes, covers) = (layout.Sites[site].Clashes, layout.Sites[site].Covers);
        var others = clashes.Length > 0 && (covers.Length == 0 || random.Next(2) == 0) ? clashes : covers.Length > 0 ? layout.Cells[covers[random.Next(covers.Length)].Index].Sites : [];
        return others.Length > 0 ? others[random.Next(others.Length)] : -1;
    }

    private void Toggle(int site)
    {
        draft.Toggle(site);
        toggled.Add(site);
    }

    // The entries stay touched, so the next rating takes the undoing in.
    private void Undo()
    {
        for (var i = toggled.Count - 1; i >= 0; i--)
            draft.Toggle(toggled[i]);
    }
}
