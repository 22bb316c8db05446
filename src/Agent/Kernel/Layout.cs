using System.Net;
using System.Net.Sockets;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent.Kernel;

internal sealed record RemoteSite(string Name, ImmutableArray<IPNetwork> Prefixes);

/// <summary>Numbers the lanes, one for each service and remote site. The kernel is told these numbers, and never a name.</summary>
internal sealed class Layout(ImmutableArray<SelectedService> services, ImmutableArray<RemoteSite> sites)
{
    public ImmutableArray<SelectedService> Services => services;

    public ImmutableArray<RemoteSite> Sites => sites;

    public ImmutableArray<CgroupSelector> Cgroups { get; } =
        [.. services.SelectMany(service => service.Selectors).OfType<CgroupSelector>().Distinct()];

    /// <exception cref="RefusedException">The host's site is not among these, or they cannot be told to the kernel.</exception>
    public static Layout Of(AgentOptions options, ImmutableArray<SiteAddresses> sites)
    {
        if (!sites.Any(site => site.Name == options.Site))
        {
            var names = string.Join(", ", sites.Take(10).Select(site => site.Name)) + (sites.Length > 10 ? " and more" : "");
            throw new RefusedException(Refusal.Invalid, $"The network has no site '{options.Site}'. It has {names}.");
        }

        var lanes = (long)options.Services.Length * (sites.Length - 1);
        return lanes >= ClassId.Sink.Minor
            ? throw new RefusedException(Refusal.Invalid, $"{lanes} pairs of service and site are more than tc can number.")
            : new Layout(options.Services, [.. sites.Where(site => site.Name != options.Site).Select(Read)]);
    }

    public ClassId LaneOf(int service, int site) => new((service * sites.Length) + site + 1);

    public DestinationRate[] BySite(int service, Dictionary<ClassId, double> ratesMbps) =>
        [.. sites.Select((site, n) => new DestinationRate(site.Name, ratesMbps.GetValueOrDefault(LaneOf(service, n))))];

    public bool HasSitesOf(Layout other) => sites.Length == other.Sites.Length
        && sites.Zip(other.Sites, (one, two) => one.Name == two.Name && one.Prefixes.SequenceEqual(two.Prefixes)).All(same => same);

    private static RemoteSite Read(SiteAddresses site) => new(site.Name, [.. site.Prefixes.Select(text =>
        IPNetwork.TryParse(text, out var prefix) && prefix.BaseAddress.AddressFamily == AddressFamily.InterNetwork
            ? prefix
            : throw new RefusedException(Refusal.Invalid, $"The prefix '{text}' of site '{site.Name}' is not one of IPv4."))]);
}
