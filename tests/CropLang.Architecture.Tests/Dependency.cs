namespace CropLang.Architecture.Tests;

/// <summary>A type of one top-level folder needs a type of another folder of the same project.</summary>
internal sealed record Dependency(string From, string To, string User, string Used)
{
    /// <summary>The folder of the files that stand beside the project file.</summary>
    public const string Root = "(root)";

    public override string ToString() => $"{From} -> {To}: {User} uses {Used}";
}
