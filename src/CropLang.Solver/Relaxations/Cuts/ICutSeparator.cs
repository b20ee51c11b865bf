using CropLang.Solver.Model;

namespace CropLang.Solver.Relaxations.Cuts;

/// <summary>Finds rows that every plan meets and a solution of a relaxation does not.</summary>
internal interface ICutSeparator
{
    IReadOnlyList<MoveRow> Separate(Dictionary<(int Class, int Move), double> flows, double leastViolation);
}
