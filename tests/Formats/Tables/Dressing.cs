using System.Globalization;

namespace SwanOrleans.Formats.Tests.Tables;

/// <summary>One random way in which a person or a spreadsheet saves a table.</summary>
internal sealed class Dressing
{
    private readonly Random _random;
    private readonly NumberFormatInfo _numbers;
    private readonly char _separator;
    private readonly string _dates;
    private readonly bool _inGbps;

    public Dressing(Random random)
    {
        _random = random;
        _separator = Any(',', ';', '\t', '|');

        // Thousands points under other separators are left out: where no number has decimals, 1.250 is read there as a clean file's.
        var (point, group) = Any(
            (".", ""), (".", ","), (".", "'"), (",", ""), (",", " "), (",", "\u00a0"), (",", _separator == ';' ? "." : "\u2009"));
        _numbers = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = group };
        _dates = Any(
            "s", "dd/MM/yyyy HH:mm", "M/d/yyyy h:mm tt", "d.M.yyyy H:mm", "d MMM yyyy H:mm", "MMMM d, yyyy h:mm tt", "yyyyMMdd-HHmm");
        _inGbps = Any(true, false);
    }

    public string Unit => _inGbps ? " (Gbps)" : Any("", " [Mbit/s]");

    public T Any<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    public string Word(string word) => Any(word, word.ToUpperInvariant(), word.ToLowerInvariant());

    public string Rate(decimal mbps) => _random.Next(8) == 0
        ? $"{Number(mbps * 1000)} kbps"
        : Number(_inGbps ? mbps / 1000 : mbps);

    public string Time(DateTimeOffset time) => time.ToString(_dates, CultureInfo.InvariantCulture);

    public string Save(IEnumerable<string[]> rows)
    {
        var (end, left, right) = (Any("\n", "\r\n", "\r"), Any("", $"{_separator}"), Any("", $"{_separator}{_separator}"));
        var lines = rows.Select(row => left + string.Join(_separator, row.Select(Cell)) + right + Any("", "", end, $"{end}{_separator}"));
        return Any("", $"sep={_separator}{end}") + Any("", $"Our network, in March{end}{end}") + string.Join(end, lines) + Any("", end);
    }

    private string Number(decimal value) => value.ToString("#,0.######", _numbers);

    private string Cell(string text) =>
        text.Contains(_separator) || _random.Next(4) == 0 ? $"{Any("", " ")}\"{text}\"" : Any(text, $" {text} ");
}
