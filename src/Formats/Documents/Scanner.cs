namespace SwanOrleans.Formats;

/// <summary>Cuts a text into words, quoted strings and brackets, and passes over comments from <c>#</c> to the end of a line.</summary>
internal sealed class Scanner(string text, char open, char close)
{
    private int _at;

    /// <summary>The line of what was last peeked at or taken.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>The first character of the next token, or null at the end.</summary>
    public char? Peek()
    {
        while (_at < text.Length && (char.IsWhiteSpace(text[_at]) || text[_at] == '#'))
        {
            if (text[_at] == '#')
            {
                SkipToLineEnd();
            }
            else if (text[_at++] == '\n')
            {
                Line++;
            }
        }

        return _at < text.Length ? text[_at] : null;
    }

    public bool TryTake(char bracket)
    {
        var found = Peek() == bracket;
        _at += found ? 1 : 0;
        return found;
    }

    /// <summary>Null where a bracket or the end comes next.</summary>
    public string? Word()
    {
        Peek();
        var start = _at;
        while (_at < text.Length && !char.IsWhiteSpace(text[_at]) && text[_at] != open && text[_at] != close)
        {
            _at++;
        }

        return _at > start ? text[start.._at] : null;
    }

    /// <summary>Takes the string whose opening quote comes next. Null if it is never closed.</summary>
    public string? Quoted()
    {
        var end = text.IndexOf('"', _at + 1);
        if (end < 0)
        {
            return null;
        }

        var inside = text[(_at + 1)..end];
        (_at, Line) = (end + 1, Line + inside.AsSpan().Count('\n'));
        return inside;
    }

    public string RestOfLine()
    {
        var start = _at;
        SkipToLineEnd();
        return text[start.._at].Trim();
    }

    /// <summary>Takes the next token, to show it in a message.</summary>
    public string Describe() => Peek() is { } next ? Printable.Quote(Word() ?? $"{next}") : "the end of the file";

    private void SkipToLineEnd() => _at = text.IndexOf('\n', _at) is >= 0 and var end ? end : text.Length;
}
