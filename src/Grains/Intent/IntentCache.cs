using SwanOrleans.Contracts;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Grains.Intent;

/// <summary>A silo's copy of the intent, so that granting a rate calls neither storage nor the intent grain.</summary>
public sealed class IntentCache(IGrainFactory grains)
{
    private static readonly TimeSpan LoadPatience = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private volatile OperatorIntent _current = OperatorIntent.None;
    private string? _networkFile;
    private Task<OperatorIntent>? _loading;

    /// <summary>Raised when the copy has moved to a later version.</summary>
    public event Action? Changed;

    /// <summary>Raised, one at a time and in order, when the copy moves to a version with another network.</summary>
    public event Action<Network>? NetworkChanged;

    public OperatorIntent Current => _current;

    /// <summary>
    /// The intent with every change that has been acknowledged. Silos are told of a change before that, so this calls nobody, and only
    /// waits for a read that is under way.
    /// </summary>
    public async Task<OperatorIntent> LatestAsync()
    {
        await ((Task?)_loading ?? Task.CompletedTask).WaitAsync(LoadPatience).Quietly();
        return _current;
    }

    /// <summary>Reads the intent from storage.</summary>
    public Task<OperatorIntent> LoadAsync() => _loading = ReadAsync();

    internal async ValueTask<OperatorIntent> AtLeastAsync(long version) =>
        _current.Version >= version || (await LatestAsync()).Version >= version ? _current : await LoadAsync();

    /// <summary>The network that a command was worked out for.</summary>
    /// <exception cref="RefusedException">
    /// The network has changed since: the command's names and ports may mean something else now.
    /// </exception>
    internal async ValueTask<Network> NetworkOfAsync(CommandStamp stamp)
    {
        var intent = await AtLeastAsync(stamp.IntentVersion);
        return intent.Network is { } network && intent.NetworkVersion <= stamp.IntentVersion
            ? network
            : throw new RefusedException(Refusal.Stale, "The network has changed since the command was worked out.");
    }

    internal void Offer(IntentDocument document)
    {
        lock (_gate)
        {
            if (document.Version <= _current.Version)
            {
                return;
            }

            var changed = document.NetworkFile is { } file && file != _networkFile
                ? NetworkFile.Parse(file, "stored network").Network
                : null;
            _networkFile = document.NetworkFile;
            _current = new OperatorIntent(
                document.Version, changed ?? _current.Network, document.Services.ToImmutableDictionary(service => service.Name))
            {
                Policy = document.Policy,
                Drains = document.Drains,
                Pause = document.Pause,
                Document = document,
                NetworkVersion = changed is null ? _current.NetworkVersion : document.Version,
            };
            if (changed is not null)
            {
                NetworkChanged?.Invoke(changed);
            }
        }

        Changed?.Invoke();
    }

    private async Task<OperatorIntent> ReadAsync()
    {
        if (await grains.GetGrain<IIntentGrain>(0).ReadIfNewer(_current.Version) is { } newer)
        {
            Offer(newer);
        }

        return _current;
    }
}
