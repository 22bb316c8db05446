namespace SwanOrleans.Formats;

/// <summary>Finds what a misspelled name was meant to be.</summary>
public static class Spelling
{
    private const int LongestCompared = 128;

    /// <summary>The message for an unknown name. It gives <paramref name="cure"/> where no known name is near.</summary>
    public static string Unknown(string kind, string name, IEnumerable<string> known, string cure) =>
        $"unknown {kind} {Printable.Quote(name)}; {(Nearest(name, known) is { } near ? $"did you mean {Printable.Quote(near)}?" : cure)}";

    internal static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestCompared)
        {
            return null;
        }

        string? nearest = null;
        var least = ((name.Length + 1) / 3) + 1;
        foreach (var candidate in known)
        {
            if (Math.Abs(candidate.Length - name.Length) < least && Distance(name, candidate) is var distance && distance < least)
            {
                (nearest, least) = (candidate, distance);
            }
        }

        return nearest;
    }

    // Edit distance, in which case is free and two letters swapped count once.
    private static int Distance(string first, string second)
    {
        var (a, b) = (first.ToUpperInvariant(), second.ToUpperInvariant());
        var (older, previous, row) = (new int[b.Length + 1], Enumerable.Range(0, b.Length + 1).ToArray(), new int[b.Length + 1]);
        for (var i = 1; i <= a.Length; i++)
        {
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                row[j] = Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                }
            }

            (older, previous, row) = (previous, row, older);
        }

        return previous[b.Length];
    }
}
