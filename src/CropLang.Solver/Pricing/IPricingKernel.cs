namespace CropLang.Solver.Pricing;

/// <summary>
/// The inner loop of pricing: the steps of one <see cref="Compiler.Emit.SweepProgram"/>, on as many path problems as a
/// vector has lanes.
/// </summary>
internal unsafe interface IPricingKernel
{
    /// <summary>Computes the labels of the steps from first to last.</summary>
    /// <param name="labels">A vector for each slot of this lap; those of the lap before lie in front.</param>
    /// <param name="costs">For each move a vector, or in a cyclic graph one number for all lanes.</param>
    /// <param name="table">The program's table.</param>
    /// <param name="first">The first step.</param>
    /// <param name="last">The last step.</param>
    void Sweep(double* labels, double* costs, int* table, int first, int last);
}
