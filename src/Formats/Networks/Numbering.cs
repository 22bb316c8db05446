namespace SwanOrleans.Formats;

internal static class Numbering
{
    /// <summary>
    /// A number for each item that needs one: its position, from 1, or else the next number that nothing has. So stating
    /// one item's value moves only the item that would have had that value.
    /// </summary>
    public static List<int> ByPosition<T>(List<T> items, Func<T, bool> needsNumber, Func<int, bool> isStated)
    {
        var positions = Enumerable.Range(1, items.Count).Where(n => needsNumber(items[n - 1])).ToList();
        var reserved = positions.ToHashSet();
        var spare = 0;
        return positions.ConvertAll(position => isStated(position) ? NextSpare(position) : position);

        int NextSpare(int position)
        {
            spare = Math.Max(spare, position) + 1;
            while (isStated(spare) || reserved.Contains(spare))
            {
                spare++;
            }

            return spare;
        }
    }
}
