using CropLang.Solver.Model;

namespace CropLang.Solver.Search;

/// <summary>What a rule has seen of how far some branches raise the relaxation's cost.</summary>
internal readonly record struct Rises(double Sum, int Count)
{
    public Rises With(double rise) => new(Sum + rise, Count + 1);
}

/// <summary>Says where to split a node. The tree calls it from one thread at a time.</summary>
internal interface IBranchingRule
{
    /// <summary>The best first. There are none if the rule sees nothing fractional.</summary>
    IReadOnlyList<Branch> Candidates(FractionalPlan plan, Restrictions restrictions);

    /// <summary>The most promising of some earlier candidates, by all that is known now.</summary>
    Branch Choose(IReadOnlyList<Branch> candidates) => candidates[0];

    /// <summary>Hears how much one side of a branch raised the relaxation's cost.</summary>
    void Learn(Side side, double rise)
    {
    }
}
