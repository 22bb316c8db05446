using SwanOrleans.Model;

namespace SwanOrleans.OpenFlow;

/// <summary>
/// Changes a split by address ranges. A range moves only from a tunnel that has too many to one that has too few, so whichever of
/// the operations have happened, each tunnel has between its old share and its new (safety rules 1 and 7).
/// </summary>
internal static class RangeDiff
{
    public static void Put(TableEdit edit, InstalledTables tables, Site destination, IngressRule ingress, string purpose)
    {
        var layout = new RangeLayout(destination, ingress.Class, tables.Device);
        var total = ingress.Buckets.Sum(bucket => bucket.Weight);
        if (destination.Prefixes.Where(prefix => !tables.Device.CanDivide(prefix)).ToList() is [var small, ..])
        {
            edit.Refuse(purpose, $"{small} has too few addresses for {layout.Count} ranges");
            return;
        }

        if (total == 0 || ingress.Buckets.Any(bucket => bucket.Weight * layout.Count % total != 0))
        {
            edit.Refuse(purpose, $"its weights do not divide {layout.Count} address ranges");
            return;
        }

        var hops = ingress.Buckets
            .SelectMany(bucket => Enumerable.Repeat(new FirstHop(bucket.Label, bucket.Port), bucket.Weight * layout.Count / total));
        foreach (var ranges in layout.Prefixes)
        {
            var unplaced = hops.ToList();
            var moving = Array.FindAll(ranges, range => layout.HopOf(range, tables) is not { } held || !unplaced.Remove(held));
            foreach (var (range, hop) in moving.Zip(unplaced))
            {
                edit.PutRange(layout.RuleFor(range, hop), purpose);
            }
        }
    }
}
