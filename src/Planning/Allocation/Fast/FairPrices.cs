using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// The link prices of alpha-fairness. A link that holds flows to some level costs (unit / level)^alpha when it is just full, and
/// exp(beta * excess) times that otherwise, where the excess is load / capacity - 1. Prices follow the loads at once, levels slowly.
/// </summary>
internal sealed class FairPrices
{
    private const double BetaPerAlpha = 2;
    private const double LevelGain = 0.7 * BetaPerAlpha;
    private const double LongestLevelStep = 2;
    private const double LargestExponent = 650;
    private const double NoPrice = 1e-300;

    // A step that changes the exponent by less than this is safe on any link.
    private const double ShortStep = 0.25;

    private readonly double[] _loadMbps;
    private readonly double[] _perMbps;
    private readonly double[] _logLevel;
    private readonly double[] _price;
    private readonly Impatience _impatience;
    private readonly double _logUnit;

    // Above any level that a flow can reach. A link here is free: it holds nobody back.
    private readonly double _freeLogLevel;

    /// <param name="levels">A first guess for each link, or infinity.</param>
    public FairPrices(Routing routing, double[] levels, LevelRange range)
    {
        var links = levels.Length;
        (_loadMbps, _perMbps, _logLevel, _price) = (routing.LoadMbps, routing.PerMbps, new double[links], new double[links]);
        _impatience = new(links);
        _logUnit = (Math.Log(range.Lowest) + Math.Log(range.Highest)) / 2;
        _freeLogLevel = Math.Log(range.Highest) - _logUnit + 0.5;
        for (var link = 0; link < links; link++)
        {
            _logLevel[link] = Math.Clamp(Math.Log(levels[link]) - _logUnit, -_freeLogLevel, _freeLogLevel);
        }
    }

    public double Alpha { get; private set; }

    /// <summary>Past this the prices would not fit in a double.</summary>
    public double HighestAlpha => LargestExponent / (_freeLogLevel + 1);

    private double Beta => BetaPerAlpha * Alpha;

    /// <summary>The level to which each link holds flows, or zero for a free one.</summary>
    public double[] Levels()
    {
        var levels = new double[_price.Length];
        for (var link = 0; link < levels.Length; link++)
        {
            levels[link] = _logLevel[link] < _freeLogLevel ? Math.Exp(_logLevel[link] + _logUnit) : 0;
        }

        return levels;
    }

    /// <summary>Sets alpha, and gives the price of each link, or zero for a free one: avoiding that gains nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sharpen(double alpha)
    {
        Alpha = alpha;
        var toAvoid = new double[_price.Length];
        for (var link = 0; link < _price.Length; link++)
        {
            _price[link] = Exact(link);
            toAvoid[link] = _logLevel[link] < _freeLogLevel ? _price[link] : 0;
        }

        return toAvoid;
    }

    /// <summary>The logarithm of the price at which a flow would choose this level.</summary>
    public double LogWorth(double level) => Alpha * (_logUnit - Math.Log(level));

    /// <summary>The sum of the prices, and how fast its logarithm grows with each Mbps that is put on all the links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Price, double Slope) Along(ReadOnlySpan<int> links)
    {
        var (prices, perMbps) = (_price, _perMbps);
        var (price, slope) = (NoPrice, 0.0);
        foreach (var link in links)
        {
            price += prices[link];
            slope += prices[link] * perMbps[link];
        }

        return (price, Beta * slope / price);
    }

    /// <summary>As much of <paramref name="mbps"/> as lifts no link far past a price. A cheap, narrow link hides from the slope.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Admit(ReadOnlySpan<int> links, double mbps, double logPrice)
    {
        var beta = Beta;
        foreach (var link in links)
        {
            if (beta * mbps * _perMbps[link] > ShortStep)
            {
                mbps = Math.Min(mbps, Math.Max(ShortStep, logPrice - Exponent(link)) / (beta * _perMbps[link]));
            }
        }

        return mbps;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLoad(ReadOnlySpan<int> links, double mbps)
    {
        var (loads, prices, perMbps, push) = (_loadMbps, _price, _perMbps, Beta * mbps);
        foreach (var link in links)
        {
            loads[link] += mbps;

            // The series of the exponential. Its error is wiped out whenever the levels move.
            var x = push * perMbps[link];
            prices[link] = Math.Abs(x) < 0.1 ? prices[link] * (1 + (x * (1 + (x * (0.5 + (x * (1.0 / 6))))))) : Exact(link);
        }
    }

    /// <summary>Lowers the level of each overloaded link, and raises that of each with room.</summary>
    /// <returns>The largest part of a link's capacity by which it is overloaded, or left empty while it holds flows back.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MoveLevels()
    {
        var worst = 0.0;
        for (var link = 0; link < _price.Length; link++)
        {
            var excess = (_loadMbps[link] * _perMbps[link]) - 1;
            excess = excess > 0 || _logLevel[link] < _freeLogLevel ? excess : 0;
            var step = Math.Clamp(LevelGain * _impatience.Next(link, excess) * excess, -LongestLevelStep, LongestLevelStep);

            // At a low alpha, a link's level may have to lie below that of any flow.
            _logLevel[link] = Math.Clamp(_logLevel[link] - step, -_freeLogLevel - 1, _freeLogLevel);
            _price[link] = Exact(link);
            worst = Math.Max(worst, Math.Abs(excess));
        }

        return worst;
    }

    private double Exponent(int link) => (Beta * ((_loadMbps[link] * _perMbps[link]) - 1)) - (Alpha * _logLevel[link]);

    private double Exact(int link) => Math.Exp(Math.Clamp(Exponent(link), -LargestExponent, LargestExponent));
}
