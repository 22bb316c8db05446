namespace SwanOrleans.Cli.Tests.Support;

/// <summary>Plans between which two flows trade places on two parallel links of 100 Mbps.</summary>
internal static class SwapPlans
{
    public static (string From, string To) Write(ScratchFolder folder, int rateMbps)
    {
        return (folder.Write("from.json", Plan("up", "down")), folder.Write("to.json", Plan("down", "up")));

        string Plan(string first, string second) =>
            $$"""{"format": 1, "links": [{{Link("up")}}, {{Link("down")}}], "flows": [{{Flow("f", first)}}, {{Flow("g", second)}}]}""";

        static string Link(string name) => $$"""{"name": "{{name}}", "from": "a", "to": "b", "capacityMbps": 100}""";

        string Flow(string name, string link) => $$"""
            {"name": "{{name}}", "source": "a", "destination": "b", "class": "elastic", "rateMbps": {{rateMbps}},
             "tunnels": [{"links": ["{{link}}"], "rateMbps": {{rateMbps}}}]}
            """;
    }
}
