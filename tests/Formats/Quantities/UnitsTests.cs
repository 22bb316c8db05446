namespace SwanOrleans.Formats.Tests.Quantities;

public sealed class UnitsTests
{
    [Theory]
    [InlineData("400", 400.0)]
    [InlineData("1e3", 1000.0)]
    [InlineData("1.001 Gbps", 1001.0)]
    [InlineData("10G", 10_000.0)]
    [InlineData("10 gbit/s", 10_000.0)]
    [InlineData("10 Gb/s", 10_000.0)]
    [InlineData("1.25 GB/s", 10_000.0)]
    [InlineData("1.25 GBytes/sec", 10_000.0)]
    [InlineData("940 Mbits/sec", 940.0)]
    [InlineData("100GbE", 100_000.0)]
    [InlineData("10 GB/S", null)]
    [InlineData("64kbps", 0.064)]
    [InlineData("2000000 bps", 2.0)]
    [InlineData("10 GB", null)]
    [InlineData("10 ms", null)]
    [InlineData("Gbps", null)]
    [InlineData("NaN", null)]
    [InlineData("-1", null)]
    [InlineData("1e300 Tbps", null)]
    public void Rates_are_read_in_Mbps(string text, double? expected) =>
        Assert.Equal(expected, Units.TryParseRate(text, out var mbps) ? mbps : null);

    [Theory]
    [InlineData("38", 38.0)]
    [InlineData("0.1 s", 100.0)]
    [InlineData("250 µs", 0.25)]
    [InlineData("40 m", null)]
    public void Latencies_are_read_in_ms(string text, double? expected) =>
        Assert.Equal(expected, Units.TryParseLatency(text, out var ms) ? ms : null);

    [Theory]
    [InlineData("500ms", 0.5)]
    [InlineData("5s", 5.0)]
    [InlineData("5m", 300.0)]
    [InlineData("5", null)]
    [InlineData("1e30h", null)]
    public void Durations_need_a_unit(string text, double? seconds) =>
        Assert.Equal(seconds, Units.TryParseDuration(text, out var duration) ? duration.TotalSeconds : null);

    [Theory]
    [InlineData(0, "0 Mbps")]
    [InlineData(0.522, "522 kbps")]
    [InlineData(900, "900 Mbps")]
    [InlineData(999.9, "1 Gbps")]
    [InlineData(9920, "9.92 Gbps")]
    [InlineData(12_340_000, "12.3 Tbps")]
    public void Rates_are_shown_with_three_digits(double mbps, string expected) => Assert.Equal(expected, Units.FormatRate(mbps));
}
