namespace SwanOrleans.Planning.Allocation.Fast;

/// <summary>Runs independent pieces of work, on several threads where there are enough pieces to pay for them.</summary>
internal readonly struct Workers(int threads)
{
    private const int FewestWorthSharing = 8;

    public void For(int count, Action<int> work)
    {
        if (threads > 1 && count >= FewestWorthSharing)
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, work);
            return;
        }

        for (var piece = 0; piece < count; piece++)
        {
            work(piece);
        }
    }
}
