namespace SwanOrleans.Grains;

/// <summary>What every stored record has: the number of its format.</summary>
public abstract class StoredRecord
{
    /// <summary>The name under which a silo registers the storage that holds the records.</summary>
    public const string Storage = "swan";

    private const int CurrentFormat = 1;

    public int Format { get; set; } = CurrentFormat;

    /// <summary>Refuses a record that a later release wrote, since writing it back would lose what this one cannot read.</summary>
    public void EnsureReadable()
    {
        if (Format != CurrentFormat)
        {
            throw new InvalidDataException(
                $"The stored data has format {Format}, and this release reads format {CurrentFormat}. Use the release that wrote it.");
        }
    }
}
