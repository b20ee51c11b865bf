using CropLang.Solver.Core;

namespace CropLang.Solver.Heuristics;

/// <summary>A search for better plans that can be left and taken up again. It offers what it finds to the scoreboard.</summary>
internal interface IPlanSearch
{
    void Run(Deadline deadline);
}
