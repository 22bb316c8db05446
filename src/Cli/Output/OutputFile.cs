using SwanOrleans.Formats;

namespace SwanOrleans.Cli.Output;

internal static class OutputFile
{
    /// <param name="inputs">The files that the command read, which it must not replace.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, string text, params string[] inputs)
    {
        try
        {
            if (inputs.Select(Path.GetFullPath).Contains(Path.GetFullPath(path)))
            {
                throw new InputException(path, null, "this is one of the command's inputs; name another file to write");
            }

            File.WriteAllText(path, text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(path, null, $"cannot write the file: {error.Message}");
        }
    }
}
