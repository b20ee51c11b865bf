using CropLang.Compiler.Lowering;

namespace CropLang.Solver.Model;

/// <summary>A rotation on one plot of a class.</summary>
internal readonly record struct Column(int Class, Rotation Rotation);

/// <summary>What a worker puts forward as a plan: a column for each plot, and the sites of the trees.</summary>
internal record Proposal(IReadOnlyList<Column> Columns, IReadOnlyList<int> Trees)
{
    public Proposal(IReadOnlyList<Column> columns)
        : this(columns, [])
    {
    }
}

/// <summary>A proposal that meets every row and conflict. Only the <see cref="Evaluator"/> makes one.</summary>
/// <param name="Model">What its classes and moves refer to.</param>
/// <param name="Columns">One for each plot.</param>
/// <param name="Trees">Their sites.</param>
/// <param name="Cost">With what the broken preferences cost.</param>
/// <param name="Error">How far rounding may part the cost from the verifier's.</param>
internal sealed record Solution(
    LoweredModel Model, IReadOnlyList<Column> Columns, IReadOnlyList<int> Trees, double Cost, double Error)
    : Proposal(Columns, Trees);
