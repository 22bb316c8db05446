using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace SwanOrleans.Formats;

/// <summary>The code page in which Excel saves CSV in western Europe and the Americas.</summary>
internal static partial class Windows1252
{
    private const string Signs = "[‚ƒ†‡ˆ‰‹›˜Ÿ¢£¤¥¦§¨¬¯±³¶¸¹¼½¾÷]";

    private static readonly SearchValues<char> WordEnds = SearchValues.Create(",;|<>\t\r\n \"");
    private static readonly Encoding Page = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlySpan<byte> bytes, string source, Action<string> warn)
    {
        var text = Page.GetString(bytes);
        if (Foreign().Match(text) is { Success: true, Index: var index })
        {
            throw new InputException(
                source,
                TextDecoder.LineOf(bytes, index),
                $"the text is not UTF-8, and as Windows-1252 it would read {WordAt(text, index)}; save the file as UTF-8");
        }

        var first = bytes.IndexOfAnyInRange((byte)0x80, (byte)0xff);
        var message = $"the text is not UTF-8; read it as Windows-1252, which gives {WordAt(text, first)}";
        warn(new InputFault(source, TextDecoder.LineOf(bytes, first), message).ToString());
        return text;
    }

    private static string WordAt(string text, int index)
    {
        var word = text.AsSpan(text.AsSpan(0, index).LastIndexOfAny(WordEnds) + 1);
        return Printable.Quote(word.IndexOfAny(WordEnds) is > 0 and var end ? word[..end] : word);
    }

    // What other code pages turn into: bytes that this one lacks, runs of accented letters, and signs inside words.
    [GeneratedRegex(@"[\u0080-\u009f]|[\u00c0-\u00ff]{3}|[\u00a1-\uffff]{4}|" + Signs + @"(\p{L}|(?<=\p{L}.))")]
    private static partial Regex Foreign();
}
