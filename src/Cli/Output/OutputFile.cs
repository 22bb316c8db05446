using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Output;

/// <summary>Writes a file whole or not at all: beside its place first, and then by renaming.</summary>
internal static class OutputFile
{
    /// <param name="inputs">The files that the command read, which it must not replace.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, string text, params string[] inputs) => Write(path, output => output.Write(text), inputs);

    /// <inheritdoc cref="Write(string, string, string[])"/>
    public static void Write(string path, Action<TextWriter> write, params string[] inputs)
    {
        var target = Check(path, inputs);
        var draft = Path.Combine(Path.GetDirectoryName(target)!, $".swan-{Path.GetRandomFileName()}");
        try
        {
            using (var device = OpenIfDevice(path, target))
            {
                using var output = new StreamWriter(device ?? File.Create(draft));
                write(output);
            }

            if (File.Exists(draft))
            {
                KeepMode(target, draft);
                File.Move(draft, target, overwrite: true);
            }
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw Unwritable(path, error.Message);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <param name="path">Null for standard output.</param>
    public static void WriteOrPrint(this Terminal terminal, string? path, string text, params string[] inputs)
    {
        if (path is null)
        {
            terminal.Out.Write(text);
        }
        else
        {
            Write(path, text, inputs);
        }
    }

    /// <returns>The full path of the file that would be written, past any symbolic link.</returns>
    /// <exception cref="InputException">It is an input or a folder, or its folder does not exist.</exception>
    public static string Check(string path, string[] inputs)
    {
        try
        {
            var target = Resolve(path);
            return inputs.Select(Resolve).Contains(target)
                ? throw new InputException(path, null, "this is one of the command's inputs; name another file to write")
                : Directory.Exists(target) ? throw Unwritable(path, "it is a folder")
                : File.Exists(path) || Directory.Exists(Path.GetDirectoryName(target)) ? target
                : throw Unwritable(path, "its folder does not exist");
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw Unwritable(path, error.Message);
        }
    }

    private static string Resolve(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;

    /// <summary>A rename would put a plain file in the place of a pipe or device. Opening also refuses a read-only file.</summary>
    private static FileStream? OpenIfDevice(string path, string target)
    {
        if (!File.Exists(path) || (new FileInfo(path).LinkTarget is not null && !File.Exists(target) && !IsSystem(target)))
        {
            return null;
        }

        var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (!existing.CanSeek || (existing.Length == 0 && IsSystem(target)))
        {
            return existing;
        }

        existing.Dispose();
        return null;
    }

    private static bool IsSystem(string target) => target.Split('/') is ["", "dev" or "proc", ..];

    private static void KeepMode(string target, string draft)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }
    }

    private static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private static InputException Unwritable(string path, string why) => new(path, null, $"cannot write the file: {why}");
}
