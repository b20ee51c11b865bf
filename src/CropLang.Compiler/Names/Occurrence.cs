using CropLang.Compiler.Diagnostics;

namespace CropLang.Compiler.Names;

/// <summary>One place where a name stands.</summary>
/// <param name="Location">With its backticks or quotes in a model, without quotes in a table.</param>
/// <param name="Word">As it stands there: <c>p3</c> for the series <c>p</c>.</param>
/// <param name="Symbol">What it means.</param>
internal sealed record Occurrence(Location Location, string Word, Symbol Symbol)
{
    public bool IsDeclaration { get; init; }

    /// <summary>Whether it is a table's cell or a part of one, where a name needs no backticks.</summary>
    public bool IsCell { get; init; }

    /// <summary>For a name that a table declares, the path in the statement that reads the table.</summary>
    public Location? ReadAt { get; init; }

    /// <summary>For a column, the unit that its heading gives in brackets.</summary>
    public string? Unit { get; init; }
}
