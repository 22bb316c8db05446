using System.Diagnostics;

namespace SwanOrleans.Agent.Kernel;

/// <summary>The chains that hand each packet for a remote site to the first service that selects it.</summary>
internal sealed class SelectorRules(string table, Device device, Layout layout)
{
    private const string Connection = "ip saddr . ip daddr . tcp sport . tcp dport";

    public IEnumerable<string> Lines() =>
    [
        .. layout.Cgroups.Select((_, n) => $"add set {table} cgroup{n} {{ type cgroupsv2; }}"),
        .. Hook("output"),
        $"add rule {table} output meta priority {ClassId.Unshaped} accept",
        .. Hook("forward"),
        .. layout.Services.SelectMany((service, n) => service.Selectors.SelectMany(selector => Select(selector, n))),
    ];

    // After the usual filters, so that what a firewall drops is no demand.
    private string[] Hook(string hook) =>
    [
        $"add chain {table} {hook} {{ type filter hook {hook} priority 10; }}",
        $"add rule {table} {hook} oifname != \"{device.Name}\" accept",
        $"add rule {table} {hook} ip daddr != @remote accept",
    ];

    private string[] Select(Selector selector, int service) => selector switch
    {
        PortSelector ports => [SelectPorts("output", ports, service), SelectPorts("forward", ports, service)],
        UserSelector user => SelectUser(user.Id, service),
        CgroupSelector cgroup =>
            [$"add rule {table} output socket cgroupv2 level {cgroup.Level} @cgroup{layout.Cgroups.IndexOf(cgroup)} goto service{service}"],
        _ => throw new UnreachableException($"{selector} has not been looked up."),
    };

    private string SelectPorts(string hook, PortSelector ports, int service) =>
        $"add rule {table} {hook} meta l4proto {{ tcp, udp }} th {(ports.IsSource ? "sport" : "dport")} "
        + $"{ports.First}{(ports.Last > ports.First ? $"-{ports.Last}" : "")} goto service{service}";

    /// <summary>
    /// A socket that has been closed has no user, and may have megabytes still to send. So the user's connections are remembered for
    /// longer than TCP stays silent, and a packet of one of them that has no user at all still counts.
    /// </summary>
    private string[] SelectUser(uint id, int service)
    {
        var (owned, closed) = ($"owned{service}_{id}", $"closed{service}_{id}");
        return
        [
            $"add set {table} {owned} {{ typeof {Connection}; flags dynamic, timeout; timeout 130s; size 262144; }}",
            $"add chain {table} {closed}",
            $"add rule {table} {closed} meta skuid >= 0 return",
            $"add rule {table} {closed} update @{owned} {{ {Connection} }} goto service{service}",
            $"add rule {table} output meta skuid {id} update @{owned} {{ {Connection} }}",
            $"add rule {table} output meta skuid {id} goto service{service}",
            $"add rule {table} output {Connection} @{owned} jump {closed}",
        ];
    }
}
