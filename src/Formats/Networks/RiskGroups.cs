using SwanOrleans.Model;

namespace SwanOrleans.Formats;

/// <param name="Members">Each with the line that names it.</param>
internal sealed record RiskGroupDraft(int Line, string Name, List<(int Line, string Name)> Members);

/// <summary>The shared-risk groups of a native network file.</summary>
public static class RiskGroups
{
    internal const string Key = "riskGroups";

    private const string LinkHint = "name one of the network; a link is written 'a>b', in quotes";

    /// <summary>Whether JSON that <see cref="NetworkFile.ToJson"/> wrote has any. In a name, the quotes would be escaped.</summary>
    public static bool AreIn(string nativeJson) => nativeJson.Contains($"\"{Key}\":", StringComparison.Ordinal);

    /// <summary>The message for a name that stands for nothing that can fail.</summary>
    public static string Unknown(string name, NetworkElements elements) =>
        Spelling.Unknown("site, switch, link or risk group", name, elements.Names, LinkHint);

    internal static RiskGroupDraft? Read(Fields fields, FaultList faults)
    {
        var name = fields.Allow("name", "members").Require("name", "members").Text("name")?.Trim();
        if (fields["members"] is ListNode { Items: [] })
        {
            faults.Add(fields.LineOf("members"), "members is empty; list the links, sites or switches that fail together");
        }

        List<(int, string)> members =
        [
            .. from item in fields.Items("members")
               let member = Fields.TextOf(item, "a member", faults)
               where member is not null
               select (item.Line, member.Trim()),
        ];
        return name is null ? null : new(fields.Line, name, members);
    }

    /// <exception cref="InputException">A group has the name of something else, or a member that the network lacks.</exception>
    internal static Network AddTo(Network network, List<RiskGroupDraft> groups, FaultList faults)
    {
        var (elements, names) = (new NetworkElements(network), new HashSet<string>());
        foreach (var group in groups)
        {
            var objection = SiteBuilder.Objection(group.Name)
                ?? (elements.Find(group.Name) is null && names.Add(group.Name) ? null : "is already used; give the group one of its own");
            if (objection is not null)
            {
                faults.Add(group.Line, $"the name {Printable.Quote(group.Name)} {objection}");
            }

            foreach (var (line, member) in group.Members.Where(member => elements.Find(member.Name) is null))
            {
                faults.AddUnknown(line, "site, switch or link", member, elements.Names, LinkHint);
            }
        }

        faults.ThrowIfAny();
        return groups is [] ? network : new(network.Sites, network.Wires)
        {
            RiskGroups = [.. groups.Select(group => new RiskGroup(group.Name, [.. group.Members.Select(member => member.Name)]))],
        };
    }
}
