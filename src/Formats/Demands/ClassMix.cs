using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>How a rate that states no class is divided among the three.</summary>
public sealed record ClassMix
{
    private readonly double _interactive;
    private readonly double _elastic;
    private readonly double _background;

    private ClassMix(double interactive, double elastic, double background)
    {
        var total = interactive + elastic + background;
        (_interactive, _elastic, _background) = (interactive / total, elastic / total, background / total);
    }

    public static ClassMix AllBackground { get; } = new(0, 0, 100);

    /// <summary>Reads the percentages of interactive, elastic and background, such as <c>10/30/60</c>.</summary>
    /// <exception cref="InputException">They are not three numbers that add up to 100.</exception>
    public static ClassMix Parse(string text)
    {
        var shares = Array.ConvertAll(text.Split('/'), part => Units.TryParseNumber(part, out var share) ? share : -1);

        // The tolerance admits 33.3/33.3/33.3.
        return shares is [>= 0, >= 0, >= 0] && Math.Abs(shares.Sum() - 100) < 0.11
            ? new ClassMix(shares[0], shares[1], shares[2])
            : throw new InputException(
                "mix",
                null,
                $"{Printable.Quote(text)} is not three percentages that add up to 100; "
                + "write interactive/elastic/background, such as 10/30/60");
    }

    /// <summary>The class's part of a rate, from 0 to 1.</summary>
    internal double ShareOf(TrafficClass trafficClass) => trafficClass switch
    {
        TrafficClass.Interactive => _interactive,
        TrafficClass.Elastic => _elastic,
        _ => _background,
    };
}
