using System.Runtime.CompilerServices;
using CropLang.Compiler.Lowering.Trees;
using CropLang.Solver.Model;
using CropLang.Solver.Numerics;
using CropLang.Solver.Sharing;

namespace CropLang.Solver.Orchards;

/// <summary>
/// Simulated annealing on the positions of the trees, scored by the cuts. Only the best layout of a run has its crops
/// solved.
/// </summary>
internal sealed class LayoutAnnealing(Job job, CropSubproblem crops)
{
    // The temperature falls in so many stages. A move is too short to ask for the budget in each.
    private const int Stages = 200;
    private const int MovesBetweenChecks = 1024;

    // Temperatures, in typical steps. A run from a given layout is cooler, so that it keeps the layout's shape, and
    // takes a random share of that heat, down to the least.
    private const double ScratchHeat = 0.25;
    private const double WarmHeat = 0.12;
    private const double LeastWarmShare = 0.25;
    private const double FinalHeat = 0.01;

    // Cooling is over after this share of a run's work, so that the run ends cold.
    private const double CoolingShare = 0.95;

    // The typical step is sampled from so many moves. Smaller changes than the least are rounding.
    private const int SampledMoves = 200;
    private const double LeastChange = 1e-9;

    // Of every so many moves, two take a tree nearby, two take it anywhere, one fells it, and the rest plant one.
    private const int MoveKinds = 8;
    private const int NearMoves = 2;
    private const int FarMoves = 2;
    private const int FellingMoves = 1;

    // Runs start short, while each brings new cuts. They grow when one brings none, and now and then in any case.
    private const double FirstSweeps = 10;
    private const double SweepGrowth = 1.3;
    private const double MostSweeps = 20_000;
    private const int RunsBetweenGrowth = 10;

    // The work for the crops of a layout starts small, and grows whenever it has left a tally open.
    private const double FirstCropWork = 0.25;
    private const double CropWorkGrowth = 1.5;

    // A run may take this share of all the work before it, so the first plans come soon on a field of any size.
    private const double RunShare = 0.5;
    private const double LeastWork = 0.5;

    private readonly Problem problem = job.Problem;
    private readonly TreeLayout layout = job.Problem.Layout;
    private readonly Random random = job.NewRandom();
    private readonly Dice dice = new(job.Seed);
    private readonly LayoutDraft draft = new(job.Problem);
    private readonly List<int> everyEntry = [.. Enumerable.Range(0, job.Problem.TallySize)];
    private readonly List<int> toggled = [];
    private readonly Lazy<TreePatterns> patterns = new(() => new TreePatterns(job.Problem));

    // The length of the next run, in moves for each site.
    private double sweeps = FirstSweeps;
    private double cropWork = FirstCropWork;
    private int runs;

    public void Run(Budget budget)
    {
        while (!budget.IsSpent)
        {
            var score = new CutScore(crops.Cuts, everyEntry.Count);
            var heat = LoadStart(score);
            runs++;
            var forRun = budget.Within(Math.Max(LeastWork, RunShare * Budget.Now));
            var trees = layout.Sites.Count == 0 ? [] : Anneal(score, heat, forRun);

            var tally = problem.TallyOf(trees)!;
            var cutsBefore = crops.Cuts.Count;
            crops.Solve(job, trees, budget.Within(cropWork));
            if (!job.Board.CutsOff(crops.Estimate(tally)))
                cropWork *= CropWorkGrowth;
            if (crops.Cuts.Count == cutsBefore || runs % RunsBetweenGrowth == 0)
                sweeps = Math.Min(SweepGrowth * sweeps, MostSweeps);
        }
    }

    // In turn: from a pattern, from scratch, and from the best layout. Gives the heat that suits the start.
    private double LoadStart(CutScore score)
    {
        switch (runs % 3)
        {
            case 0:
                draft.Load(patterns.Value.Mix(tally => score.Of(tally, everyEntry), random));
                break;
            case 1:
                draft.Load([]);
                return ScratchHeat;
            default:
                draft.Load(job.Board.Best?.Trees ?? []);
                break;
        }

        return WarmHeat * Math.Pow(LeastWarmShare, random.NextDouble());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Anneal(CutScore score, double heat, Budget budget)
    {
        var current = score.Of(draft.Tally, everyEntry);
        var best = draft.Trees.ToArray();
        var bestScore = score.IsFeasible && IsOpen() ? current : double.PositiveInfinity;
        var start = Budget.Now;
        var work = budget.End - start;
        var step = TypicalStep(score);
        var movesInStage = (long)(sweeps * layout.Sites.Count / Stages) + 1;
        var progress = 0.0;
        while (progress < 1 && !budget.IsSpent)
        {
            var temperature = heat * step * Math.Pow(FinalHeat / heat, progress);
            var forStage = budget.Within(work / Stages);
            for (var move = 1L; move <= movesInStage; move++)
            {
                if (move % MovesBetweenChecks == 0 && forStage.IsSpent)
                    break;
                var next = TryMove(score);
                if (next > current && next - current > -temperature * Math.Log(dice.NextDouble()))
                {
                    Undo();
                    continue;
                }

                current = next;
                if (current < bestScore - (LeastChange * step) && score.IsFeasible && IsOpen())
                {
                    best = [.. draft.Trees];
                    bestScore = current;
                }
            }

            // A run that its work does not cover cools faster.
            progress = Math.Max(progress + (1.0 / Stages), (Budget.Now - start) / (CoolingShare * work));
        }

        return double.IsFinite(bestScore) ? best : [.. draft.Trees];
    }

    // The cuts do not know that whole rotations have turned a tally down.
    private bool IsOpen() => !crops.WasSolved(draft.Tally) || !job.Board.CutsOff(crops.Estimate(draft.Tally));

    // What planting or felling one tree changes. It lies below the median, because penalties make the large changes.
    private double TypicalStep(CutScore score)
    {
        var current = score.Of(draft.Tally, everyEntry);
        var steps = new List<double>();
        for (var i = 0; i < SampledMoves; i++)
        {
            var step = Math.Abs(TryMove(score) - current);
            if (step > LeastChange)
                steps.Add(step);
            Undo();
        }

        return steps.Count == 0 ? 1 : steps.Order().ElementAt(steps.Count / 3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TryMove(CutScore score)
    {
        toggled.Clear();
        var site = dice.Next(layout.Sites.Count);
        var kind = dice.Next(MoveKinds);
        if (draft.Trees.Count > 0 && kind < NearMoves + FarMoves + FellingMoves)
        {
            var felled = draft.Trees[dice.Next(draft.Trees.Count)];
            Toggle(felled);
            if (kind < NearMoves)
                site = draft.Near(felled, dice);
            else if (kind >= NearMoves + FarMoves)
                site = -1;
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
