namespace CropLang.Solver.Annealing;

/// <summary>A crop and the period, from 0, in which it is sown: a planting apart from any plot or state.</summary>
/// <param name="Code">Both in one number, which orders sowings by their period.</param>
internal readonly record struct Sowing(int Code)
{
    /// <summary>Periods and crops must both be fewer than this.</summary>
    public const int Limit = 1 << CropBits;

    private const int CropBits = 15;

    public Sowing(int crop, int start)
        : this((start << CropBits) | crop)
    {
    }

    public int Crop => Code & (Limit - 1);

    public int Start => Code >> CropBits;
}
