namespace SwanOrleans.Formats;

/// <summary>Hands out standard input once. A second reader would find it empty, and take that for its file.</summary>
internal sealed class StandardInput(Func<Stream> open)
{
    private bool _taken;

    public Stream Take() => Interlocked.Exchange(ref _taken, true)
        ? throw new InputException("-", null, "standard input has been read already; give - for one file only, and name the others")
        : open();
}
