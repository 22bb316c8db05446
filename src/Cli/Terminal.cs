using System.Text;
using Spectre.Console;
using SwanOrleans.Cli.Output;
using SwanOrleans.Formats;

namespace SwanOrleans.Cli;

/// <summary>Where a command writes: results to standard output, and everything else to standard error.</summary>
internal sealed class Terminal
{
    // Wide enough that no table wraps in a file or a pipe.
    private const int RedirectedWidth = 240;

    private readonly Stream _output;

    /// <param name="isScreen">Whether a person's terminal shows <paramref name="output"/>, so that it has a width and colours.</param>
    public Terminal(Stream output, TextWriter error, bool isScreen = false)
    {
        (_output, IsScreen) = (output, isScreen);
        Error = TextWriter.Synchronized(error);
        Out = isScreen
            ? System.Console.Out
            : TextWriter.Synchronized(new StreamWriter(output, new UTF8Encoding(false)) { AutoFlush = true });
        var plain = !isScreen || !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        Console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Out),
            Ansi = plain ? AnsiSupport.No : AnsiSupport.Detect,
            ColorSystem = plain ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            Console.Profile.Width = RedirectedWidth;
        }
    }

    public TextWriter Out { get; }

    public TextWriter Error { get; }

    /// <summary>Whether a person's terminal shows <see cref="Out"/>.</summary>
    public bool IsScreen { get; }

    /// <summary>Tells whether the reader of a pipe has gone. Writing does not, since .NET ignores a broken pipe.</summary>
    public Func<bool> IsOutputClosed { get; init; } = () => false;

    /// <summary>Gives an environment variable, or null.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Whether a person's terminal shows <see cref="Error"/>, so that a line can be rewritten.</summary>
    public bool IsErrorScreen { get; init; }

    /// <summary>Draws on <see cref="Out"/>.</summary>
    public IAnsiConsole Console { get; }

    public static Terminal OfProcess() =>
        new(NativeOutput.TakeStandardOutput(), System.Console.Error, !System.Console.IsOutputRedirected)
        {
            IsErrorScreen = !System.Console.IsErrorRedirected,
            IsOutputClosed = NativeOutput.IsReaderGone,
        };

    /// <summary>Writes one JSON document and ends its line.</summary>
    public void WriteJson(Action<Stream> write)
    {
        write(_output);
        _output.Write("\n"u8);
        _output.Flush();
    }

    /// <summary>Writes one line that may hold users' text, which stays text.</summary>
    public void WriteText(string text, Color? colour = null)
    {
        if (IsScreen && colour is not null)
        {
            Console.Write(new Text($"{Printable.Escape(text)}\n", new Style(colour)));
        }
        else
        {
            Out.WriteLine(Printable.Escape(text));
        }
    }

    public void Warn(string message) => Error.WriteLine($"warning: {Printable.Escape(message)}");

    public void Fail(string message) => Error.WriteLine($"error: {Printable.Escape(message)}");

    public void Fail(InputException error)
    {
        foreach (var fault in error.Faults)
        {
            Fail(fault.ToString());
        }
    }
}
