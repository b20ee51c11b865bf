using CropLang.Solver.Master;

namespace CropLang.Solver.Branching;

internal interface IBranchingRule
{
    /// <summary>Null if every move has a whole-numbered flow.</summary>
    Branch? Choose(MasterSolution solution, Restrictions restrictions);

    /// <summary>Hears how much a decision raised the master's cost.</summary>
    void Learn(Node node, double rise)
    {
    }
}
