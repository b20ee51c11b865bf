namespace CropLang;

/// <summary>The chosen method cannot take this model. The message says why.</summary>
public sealed class UnfitMethodException(string message) : Exception(message);
