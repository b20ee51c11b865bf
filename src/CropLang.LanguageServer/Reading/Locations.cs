using CropLang.Compiler.Diagnostics;

namespace CropLang.LanguageServer.Reading;

internal static class Locations
{
    extension(Location at)
    {
        /// <summary>The place as a person would name it.</summary>
        public string Brief => $"{Path.GetFileName(at.Source.Path)}:{at.Line}";

        /// <summary>A cursor touches a word at both of its ends.</summary>
        public bool Touches(int offset) => at.Start <= offset && offset <= at.End;
    }
}
