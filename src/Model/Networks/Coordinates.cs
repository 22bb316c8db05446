namespace SwanOrleans.Model;

/// <summary>A place on Earth, in degrees.</summary>
public readonly record struct Coordinates(double Latitude, double Longitude)
{
    public const double FibreKmPerMs = 200.0;

    private const double EarthRadiusKm = 6371.0;

    /// <summary>The time that light takes through fibre laid along the great circle.</summary>
    public double FibreLatencyMsTo(Coordinates other)
    {
        var (from, to) = (double.DegreesToRadians(Latitude), double.DegreesToRadians(other.Latitude));
        var north = Math.Sin((to - from) / 2);
        var east = Math.Sin(double.DegreesToRadians(other.Longitude - Longitude) / 2);
        var haversine = (north * north) + (Math.Cos(from) * Math.Cos(to) * east * east);
        return 2 * EarthRadiusKm * Math.Asin(Math.Sqrt(Math.Min(1, haversine))) / FibreKmPerMs;
    }
}
