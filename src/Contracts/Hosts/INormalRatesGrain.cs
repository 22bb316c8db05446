namespace SwanOrleans.Contracts;

/// <summary>The normal rates of a site where hosts mark bursts, since switches cannot (DUCE IV-D). Its key is the site.</summary>
[Alias("swan.normal-rates")]
public interface INormalRatesGrain : IGrainWithStringKey
{
    /// <summary>Replaces them all: to other destinations nothing is marked. They are not stored, so say them each round.</summary>
    /// <exception cref="RefusedException">A later command has overtaken this one.</exception>
    [Alias("set")]
    Task SetRates(CommandStamp stamp, ImmutableArray<DestinationRate> normalRates);

    /// <summary>Hears what a host of an interactive service has sent, and gives its <see cref="Grant.NormalRates"/>.</summary>
    [Alias("part")]
    Task<ImmutableArray<DestinationRate>?> PartOf(string service, string host, ImmutableArray<DestinationRate> sent);
}
