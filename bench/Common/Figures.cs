using System.Runtime.InteropServices;

namespace SwanOrleans.Bench.Common;

/// <summary>Sums up measurements and writes them alike in every table.</summary>
internal static class Figures
{
    public static string Machine =>
        $"{Environment.ProcessorCount} cores of {Processor}, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    private static string Processor =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
            .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    public static double Median(IEnumerable<double> samples)
    {
        double[] sorted = [.. samples.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static double Percentile(IEnumerable<double> samples, double fraction)
    {
        double[] sorted = [.. samples.Order()];
        return sorted[(int)Math.Ceiling(fraction * sorted.Length) - 1];
    }

    public static string Time(double seconds) => seconds < 1 ? $"{seconds * 1000:0} ms" : $"{seconds:0.0} s";

    public static string Percent(double fraction) => $"{fraction * 100:0.00}%";
}
