namespace CropLang.Compiler.Semantics;

/// <summary>What evaluation needs from the model, which may still be half bound.</summary>
internal interface IFarm
{
    Calendar Calendar { get; }

    /// <summary>Fallow first.</summary>
    IReadOnlyList<Crop> Crops { get; }

    Crop? FindCrop(string name);

    /// <summary>Hears how many periods a duration was rounded up to.</summary>
    void NoteRounding(Diagnostics.Location at, Duration written, int periods);
}
