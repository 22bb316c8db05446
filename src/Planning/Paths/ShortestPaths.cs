namespace SwanOrleans.Planning.Paths;

/// <summary>Finds the k shortest paths of many pairs, a destination at a time on each core.</summary>
internal static class ShortestPaths
{
    /// <param name="pairs">Pairs of nodes. Neighbours in the list that have one destination share its tree.</param>
    /// <param name="progress">Told the fraction of pairs done, in rising order, from any thread.</param>
    /// <param name="repair">Has the paths of an earlier search for as many, so that only some pairs are searched.</param>
    public static PathTable Find(
        PathGraph graph,
        (int Source, int Destination)[] pairs,
        int count,
        ParallelOptions parallel,
        IProgress<double>? progress = null,
        PathRepair? repair = null)
    {
        int[] starts =
        [
            .. Enumerable.Range(0, pairs.Length).Where(pair => pair == 0 || pairs[pair].Destination != pairs[pair - 1].Destination),
            pairs.Length,
        ];
        var parts = new PathTable[starts.Length - 1];
        var reporting = new Lock();
        var done = 0;
        Parallel.For(0, parts.Length, parallel, () => new PathTable.Builder(), (part, _, paths) =>
        {
            var tree = new Lazy<DestinationTree>(() => new(graph, pairs[starts[part]].Destination));
            var shortcuts = repair?.ShortcutsTo(tree);
            YenSearch? search = null;
            foreach (var (source, destination) in pairs.AsSpan(starts[part]..starts[part + 1]))
            {
                parallel.CancellationToken.ThrowIfCancellationRequested();
                if (repair?.TryKeep(source, destination, shortcuts, paths) != true)
                {
                    (search ??= new(graph, tree.Value)).Find(source, count, paths);
                }
            }

            parts[part] = paths.Build();
            lock (reporting)
            {
                done += parts[part].PairCount;
                progress?.Report((double)done / pairs.Length);
            }

            return paths;
        }, _ => { });
        return PathTable.Concat(parts);
    }
}
