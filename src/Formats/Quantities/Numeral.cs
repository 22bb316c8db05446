using System.Buffers;

namespace SwanOrleans.Formats;

/// <summary>A number as a table holds it: perhaps with a decimal comma or thousands separators, and an exponent or unit after it.</summary>
internal readonly ref struct Numeral
{
    private const string Groupers = ".,'\u2019 \u00a0\u2009\u202f";

    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");
    private static readonly SearchValues<char> Separators = SearchValues.Create(Groupers);
    private static readonly SearchValues<char> Parts = SearchValues.Create("+0123456789" + Groupers);

    private readonly ReadOnlySpan<char> _digits;
    private readonly ReadOnlySpan<char> _rest;

    public Numeral(ReadOnlySpan<char> cell)
    {
        var end = cell.IndexOfAnyExcept(Parts) is >= 0 and var other ? other : cell.Length;
        _digits = cell[..end].TrimEnd();
        _rest = cell[end..];
    }

    public bool HasUnit => _rest is [.., not (>= '0' and <= '9')];

    /// <summary>Whether it is one number with a decimal point and another with a decimal comma, as 1,250 is.</summary>
    public bool IsAmbiguous => _digits.ContainsAny('.', ',') && Fits('.') && Fits(',');

    /// <summary>The decimal mark, where only one makes a number of it: a comma for 0,5 and for 1.250.000.</summary>
    public char? Proves => (Fits('.'), Fits(',')) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    public static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExcept(Digits);

    /// <summary>Whether it can be a number in which <paramref name="mark"/> begins the decimals.</summary>
    public bool Fits(char mark)
    {
        var at = _digits.IndexOf(mark);
        var whole = at < 0 ? _digits : _digits[..at];
        if (at >= 0 && _digits[(at + 1)..].ContainsAny(Separators))
        {
            return false;
        }

        if (whole.IndexOfAny(Separators) is not (>= 0 and var first))
        {
            return true;
        }

        var grouped = first is >= 1 and <= 3 && whole[0] > '0' && (whole.Length - first) % 4 == 0 && _rest is not ['e' or 'E', ..];
        for (var i = first; grouped && i < whole.Length; i += 4)
        {
            grouped = whole[i] == whole[first] && IsDigits(whole.Slice(i + 1, 3));
        }

        return grouped;
    }

    /// <summary>Writes it with a decimal point and no separators, and gives the length. It must fit the mark.</summary>
    public int WritePlain(char mark, Span<char> plain)
    {
        var length = 0;
        foreach (var c in _digits)
        {
            if (c == mark || !Separators.Contains(c))
            {
                plain[length++] = c == mark ? '.' : c;
            }
        }

        _rest.CopyTo(plain[length..]);
        return length + _rest.Length;
    }
}
