using SwanOrleans.Agent.Kernel;

namespace SwanOrleans.Agent;

/// <summary>Writes out an agent's commands, from the same scripts that it would run.</summary>
internal static class DryRun
{
    private static readonly TimeSpan ExampleLife = TimeSpan.FromSeconds(10);

    public static string Describe(Survey survey, Layout layout, int[] marks, Queues queues)
    {
        var (tc, nft) = (survey.Tc, survey.Nft);
        List<object> parts =
        [
            "# At the start",
            tc.Install(queues),
            nft.Install(layout, marks),
            nft.SetCgroups(layout, survey.Cgroups.Find(layout.Cgroups)),
            tc.Close(queues.Lanes),
        ];

        var service = Array.FindIndex(marks, NftScripts.NeedsGrant);
        List<ClassId> lanes = [];
        if (service >= 0 && !layout.Sites.IsEmpty)
        {
            var (lane, shape) = (layout.LaneOf(service, 0), Shape.Of(survey.Options.OpeningMbps, survey.Mtu, before: null));
            lanes.Add(lane);
            parts.AddRange(
                $"# For each grant. This one is an example: {shape.RateMbps} Mbps to one site, for {ExampleLife.TotalSeconds} s",
                tc.Open([(lane, shape, false)]),
                nft.Grant(service, [(lane, ExampleLife - shape.DrainTime - ServiceGate.Allowance)], newMark: null));
        }

        if (Array.FindIndex(marks, dscp => !NftScripts.NeedsGrant(dscp)) is >= 0 and var interactive && !layout.Sites.IsEmpty)
        {
            parts.AddRange(
                $"# Where hosts mark bursts. This is an example: a normal rate of {survey.Options.OpeningMbps} Mbps to one site",
                nft.MarkBursts(interactive, [(layout.LaneOf(interactive, 0), survey.Options.OpeningMbps)]));
        }

        parts.Add("# On exit");
        parts.AddRange(survey.Options.BlocksOnExit ? [nft.Block(layout), tc.Close(lanes)] : [nft.Remove(), tc.Remove()]);
        return string.Join('\n', parts.Where(part => part is not Script { Lines: [] }));
    }
}
