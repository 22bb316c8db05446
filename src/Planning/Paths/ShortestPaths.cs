namespace SwanOrleans.Planning.Paths;

/// <summary>Finds the k shortest paths of many pairs, a destination at a time on each core.</summary>
internal static class ShortestPaths
{
    /// <param name="pairs">Pairs of nodes. Neighbours in the list that have one destination share its tree.</param>
    /// <param name="progress">Told the fraction of pairs done, in rising order, from any thread.</param>
    public static PathTable Find(
        PathGraph graph, (int Source, int Destination)[] pairs, int count, ParallelOptions parallel, IProgress<double>? progress = null)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, pairs.Length).Where(pair => pair == 0 || pairs[pair].Destination != pairs[pair - 1].Destination),
            pairs.Length,
        ];
        var parts = new PathTable[starts.Length - 1];
        var reporting = new Lock();
        var done = 0;
        Parallel.For(0, parts.Length, parallel, part =>
        {
            var search = new YenSearch(graph, new DestinationTree(graph, pairs[starts[part]].Destination));
            var paths = new PathTable.Builder();
            foreach (var (source, _) in pairs.AsSpan(starts[part]..starts[part + 1]))
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                search.Find(source, count, paths);
            }

            parts[part] = paths.Build();
            lock (reporting)
            {
                done += parts[part].PairCount;
                progress?.Report((double)done / pairs.Length);
            }
        });
        return PathTable.Concat(parts);
    }
}
