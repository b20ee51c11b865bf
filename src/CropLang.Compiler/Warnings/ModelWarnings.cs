using CropLang.Compiler.Binding;
using CropLang.Compiler.Diagnostics;
using CropLang.Compiler.Lowering;
using CropLang.Compiler.Semantics;

namespace CropLang.Compiler.Warnings;

/// <summary>
/// Looks for slips in a model that compiles. The editor does so after every keystroke, so no check searches for a
/// plan, and one that cannot be sure in little time says nothing.
/// </summary>
internal static class ModelWarnings
{
    public static void Add(
        string path,
        BoundModel model,
        LoweredModel lowered,
        SourceSet sources,
        DiagnosticBag diagnostics,
        CancellationToken cancellation)
    {
        var wording = new Wording(path, sources.Statements);
        var situations = new Situations(model);

        // Reading a table finds some misspellings already.
        var doubted = new HashSet<Location>(diagnostics.Sorted().Select(warning => warning.Location));
        IEnumerable<Diagnostic>[] checks =
        [
            UnsownCrops.Find(model, lowered, wording),
            RequirementReach.Find(model, lowered, wording),
            IdleRules.Find(model, situations, wording),
            IdleStates.Find(model, situations, wording),
            UnusedNames.Find(model, wording),
            RoundedDurations.Find(model),
            Misspellings.Find(model, wording).Where(warning => !doubted.Contains(warning.Location)),
        ];
        foreach (var check in checks)
        {
            cancellation.ThrowIfCancellationRequested();

            // A check may evaluate what lowering had no need of. That has no value then, which is no error.
            new DiagnosticBag().Try(() =>
            {
                foreach (var warning in check)
                    diagnostics.Add(warning);
            });
        }
    }
}
