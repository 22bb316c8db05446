using System.CommandLine;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Remote;

/// <summary>One run of a command against a cluster.</summary>
internal sealed record Session(Terminal Terminal, ParseResult Parsed, ApiClient Api, bool IsJson, CancellationToken Cancellation)
{
    /// <summary>Prints the result in whichever form was asked for.</summary>
    public void Report<T>(T json, Action forPeople)
    {
        if (IsJson)
        {
            Terminal.WriteJsonLine(json);
        }
        else
        {
            forPeople();
        }
    }

    /// <inheritdoc cref="Report{T}(T, Action)"/>
    public void Report<T>(T json, string sentence) => Report(json, () => Terminal.WriteText(sentence));

    /// <summary>Prints a list as a table, or says that it is empty where no script will take that for a row.</summary>
    public void Report<T>(T json, string[] headings, IReadOnlyList<string[]> rows, string whenEmpty) => Report(json, () =>
    {
        if (rows.Count > 0)
        {
            Terminal.WriteTable(headings, rows);
        }
        else
        {
            Note(whenEmpty);
        }
    });

    /// <summary>Says something that is no part of the result.</summary>
    public void Note(string text) => Terminal.Error.WriteLine(Printable.Escape(text));
}
