namespace CropLang.Compiler.Names;

/// <summary>One value that a crop, plot or tree gives to an attribute.</summary>
/// <param name="Owner">Whose it is.</param>
/// <param name="Attribute">Its name.</param>
/// <param name="Value">The value as it is written.</param>
/// <param name="Text">The value, if it is plain text.</param>
internal sealed record AttributeValue(Symbol Owner, string Attribute, string Value, string? Text);
