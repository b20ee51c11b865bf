namespace CropLang.Compiler.Semantics;

/// <summary>Where a field lies on a map.</summary>
/// <param name="Hectares">Its area.</param>
/// <param name="Polygons">For each the outer ring, then the holes.</param>
internal sealed record FieldOutline(
    double Hectares, IReadOnlyList<IReadOnlyList<IReadOnlyList<(double Longitude, double Latitude)>>> Polygons);
