using SwanOrleans.Model;
using SwanOrleans.Planning.Splits;

namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Reads a flow's old and new splits into its legs.</summary>
internal static class Shares
{
    private const double Noise = 1e-10;

    /// <returns>True if the ingress has nothing to change.</returns>
    public static bool Read(ImmutableArray<Tunnel> before, ImmutableArray<Tunnel> after, Leg[] legs, int? parts, bool isBroken)
    {
        var (old, wanted) = (Of(before, legs, parts, isRounded: false), Of(after, legs, parts, isRounded: true));
        var isSame = AreSame(old, wanted);
        if (IsIdle(after))
        {
            // Any split will do for a flow that sends nothing, if it is over the right tunnels.
            isSame = before.IsEmpty == after.IsEmpty && Enumerable.Range(0, legs.Length).All(leg => old[leg] == 0 || wanted[leg] > 0);
        }
        else if (IsIdle(before) && legs.Length > 1)
        {
            // Rates of zero do not say what weights the ingress holds.
            isSame = false;
        }

        // A switch names a tunnel in its group, however little it sends there, and must stop before the tunnel goes.
        isSame &= parts is null || before.All(held => after.Any(tunnel => tunnel.Route.Equals(held.Route)));
        isSame &= !isBroken || legs is [];
        for (var leg = 0; leg < legs.Length; leg++)
        {
            legs[leg].Share = legs[leg].Next = old[leg];
            legs[leg].Target = isSame ? old[leg] : wanted[leg];
        }

        return isSame;
    }

    /// <summary>From weights that somebody else chose, a part of the way need not lead to any that a switch can hold.</summary>
    public static bool AreWhole(Leg[] legs, int? parts) =>
        parts is not { } count || Array.TrueForAll(legs, leg => SplitRounding.IsWhole(leg.Share, count));

    private static bool IsIdle(ImmutableArray<Tunnel> tunnels) => tunnels.All(tunnel => tunnel.RateMbps == 0);

    private static bool AreSame(double[] one, double[] other)
    {
        for (var leg = 0; leg < one.Length; leg++)
        {
            if (Math.Abs(one[leg] - other[leg]) > Noise || (one[leg] == 0) != (other[leg] == 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A flow that sends nothing is split evenly, as <see cref="SplitRounding"/> has it.</summary>
    private static double[] Of(ImmutableArray<Tunnel> tunnels, Leg[] legs, int? parts, bool isRounded)
    {
        var shares = new double[legs.Length];
        var isIdle = IsIdle(tunnels);
        var weights = isRounded && tunnels.Length > 1 && parts is { } count ? SplitRounding.Weights(tunnels, count) : null;
        var total = weights?.Sum(weight => weight) ?? (isIdle ? tunnels.Length : tunnels.Sum(tunnel => tunnel.RateMbps));
        for (var i = 0; i < tunnels.Length; i++)
        {
            var route = tunnels[i].Route;
            shares[Array.FindIndex(legs, leg => leg.Route.Equals(route))] += (weights?[i] ?? (isIdle ? 1 : tunnels[i].RateMbps)) / total;
        }

        return shares;
    }
}
