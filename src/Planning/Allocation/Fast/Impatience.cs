using System.Runtime.CompilerServices;

namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>
/// Lengthens the steps of a link's level while its load does not answer them. That happens where most of the link's traffic is held
/// elsewhere, and the level has far to go before it matters to anyone.
/// </summary>
internal sealed class Impatience(int links)
{
    private const double Unanswered = 0.03;
    private const double Noise = 5e-4;
    private const double Growth = 1.5;
    private const double Most = 100;

    private readonly double[] _factor = new double[links];
    private readonly double[] _lastExcess = new double[links];

    /// <summary>What to multiply this step by, given the link's load / capacity - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Next(int link, double excess)
    {
        var unanswered = Math.Abs(excess) > Noise && Math.Abs(excess - _lastExcess[link]) < Unanswered * Math.Abs(excess);
        _lastExcess[link] = excess;
        return _factor[link] = unanswered ? Math.Min(_factor[link] * Growth, Most) : 1;
    }
}
