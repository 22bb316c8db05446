namespace SwanOrleans.Grains.Storage;

/// <summary>What every stored record has: the number of its format.</summary>
public abstract class StoredRecord
{
    /// <summary>The name under which a silo registers the storage that holds the records.</summary>
    public const string Storage = "swan";

    protected const int FirstFormat = 1;

    public int Format { get; set; } = FirstFormat;

    protected virtual int LatestFormat => FirstFormat;

    /// <summary>Refuses a record that a later release wrote, since writing it back would lose what this one cannot read.</summary>
    public void EnsureReadable()
    {
        if (Format < FirstFormat || Format > LatestFormat)
        {
            throw new InvalidDataException(
                $"The stored data has format {Format}, and this release reads up to {LatestFormat}. Use the release that wrote it.");
        }
    }
}
