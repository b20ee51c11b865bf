namespace CropLang;

/// <summary>
/// Why a model has no plan: some of its statements, which cannot all hold on its plots, crops and calendar.
/// </summary>
/// <param name="Statements">In reading order.</param>
/// <param name="IsMinimal">Whether it is shown that without any one of them the others can hold.</param>
public sealed record Contradiction(IReadOnlyList<ConflictingStatement> Statements, bool IsMinimal);

/// <summary>A statement in a <see cref="Contradiction"/>.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Line">Its line, from 1.</param>
/// <param name="Text">The statement as it is written.</param>
/// <param name="Concession">For a demand or a limit: how far it would have to give, if that alone can help.</param>
public sealed record ConflictingStatement(string Path, int Line, string Text, Concession? Concession);

/// <summary>How far a demand or a limit would have to give.</summary>
/// <param name="Amount">In its own units, added up over its slices.</param>
/// <param name="IsLeast">Whether it is proven that less will not do.</param>
/// <param name="IsEnough">
/// Whether the whole model then has a plan; otherwise only the conflicting statements do.
/// </param>
/// <param name="Shortfalls">One way to share the amount out, in words.</param>
public sealed record Concession(double Amount, bool IsLeast, bool IsEnough, IReadOnlyList<string> Shortfalls);
