using System.Text;

namespace SwanOrleans.Formats;

/// <summary>Gives each node a name that a site may have. It depends only on the nodes' labels and ids.</summary>
internal static class SiteNames
{
    private const int LongestStem = 100;
    private const int LongestId = 20;

    /// <summary>A node's label, or else its id. Where several would have one name, each gets <c>_ID</c> after it.</summary>
    public static string[] Of(IReadOnlyList<ForeignNode> nodes)
    {
        string[] names = [.. nodes.Select(node => Clean(Wanted(node), SiteBuilder.LongestName) is not "" and var name ? name : "node")];
        var counts = names.CountBy(name => name).ToDictionary();
        var taken = names.Where(name => counts[name] == 1).ToHashSet();
        var spare = 1;
        for (var i = 0; i < names.Length; i++)
        {
            if (counts[names[i]] > 1)
            {
                var numbered = names[i] = $"{Clean(names[i], LongestStem)}_{Clean(nodes[i].Id, LongestId)}";
                while (!taken.Add(names[i]))
                {
                    names[i] = $"{numbered}_{++spare}";
                }
            }
        }

        return names;
    }

    public static string Wanted(ForeignNode node) => (string.IsNullOrWhiteSpace(node.Label) ? node.Id : node.Label).Trim();

    private static string Clean(string text, int longest)
    {
        var name = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            if (name.Length + rune.Utf16SequenceLength > longest)
            {
                break;
            }

            name.Append(Rune.IsControl(rune) ? " " : rune.Value == '>' ? "_" : rune.ToString());
        }

        return SiteBuilder.Ordinal().Replace(name.ToString().Trim(), ending => $"_{ending.Value[1..]}");
    }
}
