using CropLang.Compiler.Names;
using CropLang.LanguageServer.Workspaces;

namespace CropLang.LanguageServer.Features;

/// <summary>A place in an open model file, and the model that gives it meaning.</summary>
internal sealed record Cursor(Document Document, int Offset, Analysis Model)
{
    public NameIndex Names => Model.Names;

    public Occurrence? Name => Names.At(Document.Path, Offset);
}
