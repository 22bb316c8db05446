using System.Text.RegularExpressions;
using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <summary>A folder of matrices as one series.</summary>
public static partial class DemandsFolder
{
    private const int MostFiles = 200_000;
    private const int MostWarnings = 5;

    private static readonly TimeSpan AssumedStep = TimeSpan.FromMinutes(5);

    /// <summary>Reads the folder's SNDlib and REPETITA matrices, or every file if it has none of those.</summary>
    /// <exception cref="InputException">A file is bad, or the files' times do not make a series.</exception>
    public static DemandsReading Read(string folder, NetworkReading network, ClassMix mix, double scale)
    {
        var (parts, others, warnings) = (new List<Part>(), new List<string>(), new List<string>());
        var count = 0;
        foreach (var path in Files(folder))
        {
            var decoding = new List<string>();
            if (ForeignDemands.Find(InputText.Read(path, decoding.Add), path) is { IsMatrix: true } matrix)
            {
                warnings.AddRange(decoding);
                Add(path, new DemandsReader(path, network, mix, scale).Read(matrix));
            }
            else
            {
                others.Add(path);
            }
        }

        if (parts is [])
        {
            others.ForEach(path => Add(path, DemandsFile.Parse(InputText.Read(path, warnings.Add), path, network, mix, scale)));
        }
        else if (others is [var first, ..])
        {
            var name = Printable.Quote(Path.GetFileName(first));
            warnings.Insert(0, Note($"passed over {Findings.Count(others.Count, "file")} with no matrix, such as {name}"));
        }

        List<string> shown = [.. warnings.Take(MostWarnings)];
        if (warnings.Count > MostWarnings)
        {
            shown.Add(Note($"its files have {Findings.Count(warnings.Count - MostWarnings, "more warning")}"));
        }

        if (parts.Count > 1 && parts.TrueForAll(part => part.Interval.Time is null))
        {
            shown.Add(Note($"its files state no times; took them by name, {AssumedStep.Minutes} minutes apart from 1970-01-01"));
            parts = [.. parts.Select((part, index) => part.At(DateTimeOffset.UnixEpoch + (index * AssumedStep)))];
        }

        return new DemandsReading(InOrder(parts), [.. shown]);

        string Note(string message) => new InputFault(folder, null, message).ToString();

        void Add(string path, DemandsReading reading)
        {
            count += reading.Intervals.Sum(interval => interval.Demands.Length);
            if (count > ForeignFile.MostDemands)
            {
                throw new InputException(folder, null, $"it has more than the limit of {ForeignFile.MostDemands} demands; divide it");
            }

            parts.AddRange(reading.Intervals.Select(interval => new Part(path, interval).At(interval.Time ?? TimeInName(path))));
            warnings.AddRange(reading.Warnings);
        }
    }

    private static List<string> Files(string folder)
    {
        try
        {
            List<string> paths = [.. Directory.EnumerateFiles(folder).Where(path => Path.GetFileName(path)[0] != '.').Take(MostFiles + 1)];
            return paths.Count is 0 or > MostFiles
                ? throw new InputException(folder, null, $"a series needs 1 to {MostFiles} files; name the folder that holds the matrices")
                : [.. paths.OrderBy(WithPaddedNumbers, StringComparer.Ordinal).ThenBy(path => path, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, null, $"cannot read the folder: {error.Message}");
        }
    }

    // So that matrix-9 comes before matrix-10.
    private static string WithPaddedNumbers(string path) => Digits().Replace(Path.GetFileName(path), run => run.Value.PadLeft(20, '0'));

    private static DateTimeOffset? TimeInName(string path) => SndlibContent.TimeOf(Stamp().Match(Path.GetFileName(path)).Value);

    private static ImmutableArray<DemandInterval> InOrder(List<Part> parts)
    {
        var ordered = parts.OrderBy(part => part.Interval.Time).ToList();
        foreach (var (earlier, later) in ordered.Zip(ordered.Skip(1)))
        {
            if (earlier.Interval.Time is not { } time)
            {
                throw new InputException(earlier.Path, null, "it states no time, as other files of its folder do; add one, or move it out");
            }

            if (time == later.Interval.Time)
            {
                var other = Printable.Quote(Path.GetFileName(earlier.Path));
                throw new InputException(later.Path, null, $"{other} has the time {Timestamps.Format(time)} too; keep one of the two");
            }
        }

        return [.. ordered.Select(part => part.Interval)];
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("[0-9]{8}-[0-9]{4}")]
    private static partial Regex Stamp();

    private sealed record Part(string Path, DemandInterval Interval)
    {
        public Part At(DateTimeOffset? time) => this with { Interval = Interval with { Time = time } };
    }
}
