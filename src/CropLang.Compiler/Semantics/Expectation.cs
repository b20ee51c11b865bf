using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Semantics;

internal enum ExpectationKind
{
    /// <summary>The plan meets a comparison.</summary>
    Comparison,
    Optimal,
    Feasible,
    Infeasible,
}

/// <summary>What <c>crop test</c> holds a solve to. It never constrains the plan.</summary>
internal sealed record Expectation(Location Location, ExpectationKind Kind, Requirement? Comparison);
