namespace CropLang.Compiler.Data;

/// <summary>
/// Lambert's cylindrical projection of the WGS 84 ellipsoid, in metres. It keeps areas everywhere, and shapes near the
/// point that it is made for.
/// </summary>
internal sealed class EqualAreaProjection(double longitude, double latitude)
{
    private const double EquatorialRadius = 6_378_137;
    private const double Eccentricity = 0.0818191908426215;
    private const double Radians = Math.PI / 180;

    private readonly double scale =
        Math.Cos(latitude * Radians) / Math.Sqrt(1 - Math.Pow(Eccentricity * Math.Sin(latitude * Radians), 2));

    /// <summary>Metres east and north. The remainder carries a farm across the date line.</summary>
    public (double X, double Y) Project((double Longitude, double Latitude) point) => (
        EquatorialRadius * scale * Math.IEEERemainder(point.Longitude - longitude, 360) * Radians,
        EquatorialRadius * (Authalic(point.Latitude) - Authalic(latitude)) / (2 * scale));

    // Proportional to the ellipsoid's area between the equator and a latitude.
    private static double Authalic(double degrees)
    {
        var sine = Eccentricity * Math.Sin(degrees * Radians);
        var integral = (sine / (1 - (sine * sine))) + (Math.Log((1 + sine) / (1 - sine)) / 2);
        return (1 - (Eccentricity * Eccentricity)) / Eccentricity * integral;
    }
}
