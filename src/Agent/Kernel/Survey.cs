namespace SwanOrleans.Agent.Kernel;

/// <summary>What an agent finds out about its host before it changes anything.</summary>
/// <param name="Options">With every user's name replaced by its number.</param>
internal sealed record Survey(AgentOptions Options, Device Device, int Mtu, Cgroups Cgroups)
{
    public TcScripts Tc { get; } = new(Device, Options.OverheadBytes);

    public NftScripts Nft { get; } = new(Device);

    /// <exception cref="IOException">The interface, a user or the hierarchy of cgroups is missing.</exception>
    public static async Task<Survey> TakeAsync(AgentOptions options, Device device, ITools tools, Troubles troubles)
    {
        var mtu = await device.ReadMtuAsync().ConfigureAwait(false);
        List<SelectedService> services = [];
        foreach (var service in options.Services)
        {
            var selectors = await Task.WhenAll(service.Selectors.Select(selector => LookUpAsync(selector, tools))).ConfigureAwait(false);
            services.Add(service with { Selectors = [.. selectors.Distinct()] });
        }

        var mount = services.SelectMany(service => service.Selectors).OfType<CgroupSelector>().Any()
            ? Cgroups.FindMount(File.ReadLines("/proc/self/mounts"))
            : Cgroups.UsualMount;
        return new Survey(options with { Services = [.. services] }, device, mtu, new Cgroups(mount, troubles));
    }

    private static async Task<Selector> LookUpAsync(Selector selector, ITools tools) => selector is UserNameSelector user
        ? new UserSelector(uint.Parse(await tools.RunAsync(["id", "-u", "--", user.Name]).ConfigureAwait(false), provider: null))
        : selector;
}
