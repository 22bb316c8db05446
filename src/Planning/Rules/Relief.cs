namespace SwanOrleans.Planning.Rules;

/// <summary>The two ways to make overdrawn tables fit: by moving tunnels, and failing that by giving up flows.</summary>
internal sealed class Relief(Placement placement, Router router, Pair[] pairs, CancellationToken cancellation)
{
    /// <summary>How many rounds of rerouting in a row may bring no relief before flows are given up.</summary>
    private const int Patience = 15;

    /// <summary>Clears overdrawn tables from the lightest tunnel up: a pair's last tunnel is moved, and any other is dropped.</summary>
    public bool Negotiate(CancellationToken hurry)
    {
        var (least, idle) = (long.MaxValue, 0);
        while (placement.Ledger.Excess is > 0 and var excess)
        {
            (least, idle) = excess < least ? (excess, 0) : (least, idle + 1);
            if (idle >= (hurry.IsCancellationRequested ? 1 : Patience))
            {
                return false;
            }

            var lightestFirst = pairs.SelectMany(placement.TunnelsOf).OrderByDescending(held => held.Rank).ThenBy(held => held.Mbps);
            foreach (var held in lightestFirst.ToArray().Where(held => placement.Ledger.Overdraws(held.Candidate.Charges)))
            {
                cancellation.ThrowIfCancellationRequested();
                placement.Remove(held);
                if (placement.TunnelsOf(held.Candidate.Pair).Count == 0)
                {
                    placement.Add(held with { Candidate = router.Reroute(held.Candidate, held.Mbps) });
                }
            }

            router.RaisePrices();
        }

        return true;
    }

    /// <summary>Gives up flows of one class, smallest first, until the tables fit.</summary>
    /// <param name="before">The tunnels of the higher classes, which fitted.</param>
    public void Shed(Claim[] entering, Dictionary<Pair, Wish[]> before)
    {
        EvictOverdrawing();
        if (placement.Ledger.Excess > 0)
        {
            // Tunnels of higher classes were moved onto a table that they overdraw by themselves.
            foreach (var pair in pairs.Where(pair => before[pair].Length > 0))
            {
                placement.Replace(pair, [before[pair][0]]);
            }

            EvictOverdrawing();
        }

        void EvictOverdrawing()
        {
            // No pair keeps a second tunnel at the price of a flow.
            foreach (var pair in pairs.Where(pair => placement.TunnelsOf(pair).Count > 1))
            {
                placement.Replace(pair, [placement.TunnelsOf(pair)[0]]);
            }

            foreach (var claim in entering.Reverse())
            {
                if (placement.IsAdmitted(claim) && placement.Overdraws(claim, pair => before[pair].Length == 0))
                {
                    placement.Evict(claim);
                }
            }
        }
    }
}
