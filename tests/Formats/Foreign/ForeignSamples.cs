using SwanOrleans.Model;

namespace SwanOrleans.Formats.Tests.Foreign;

/// <summary>A small file of each foreign format, and short ways to read them.</summary>
internal static class ForeignSamples
{
    public const string Gml = """
        # drawn for a test
        Creator "nobody"
        graph [
          Note "brackets [ ] and # are text here"
          node [ id 4 label "Rock &amp; Roll" Latitude 0 Longitude 0 graphics [ x 1 y 2 ] ]
          node [ id 5 label "Quay" Latitude 0 Longitude 9 ]
          node [ id 6 label "Quay" ]
          node [ id 7 label "a>b #2" ]
          node [ id 8 ]
          edge [ source 6 target 5 LinkSpeed "2.5" LinkSpeedUnits "G" ]
          edge [ source 5 target 4 LinkSpeedRaw 155000000.0 ]
          edge [ source 4 target 5 LinkSpeedRaw 1e10 ]
          edge [ source 7 target 7 ]
          edge [ source 7 target 8 ]
        ]
        """;

    public const string GraphMl = """
        <?xml version="1.0" encoding="utf-8"?>
        <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
          <key id="k1" for="node" attr.name="label"/><key id="k2" for="node" attr.name="Latitude"/>
          <key id="k3" for="node" attr.name="Longitude"/><key id="k4" for="edge" attr.name="LinkSpeedRaw"/>
          <graph edgedefault="undirected">
            <node id="4"><data key="k1">Rock &amp; Roll</data><data key="k2">0</data><data key="k3">0</data></node>
            <node id="5"><data key="k1">Quay</data><data key="k2">0</data><data key="k3">9</data></node>
            <node id="6"><data key="k1">Quay</data></node>
            <node id="7"><data key="k1">a>b #2</data></node>
            <node id="8"/>
            <edge source="4" target="5"><data key="k4">155000000</data></edge>
            <edge source="4" target="5"><data key="k4">10000000000</data></edge>
            <edge source="5" target="6"><data key="k4">2500000000</data></edge>
            <edge source="7" target="7"/>
            <edge source="8" target="7"/>
          </graph>
        </graphml>
        """;

    public const string NodeLink = """
        {"directed": false, "graph": {"demands": {"0": {"1": 12.5, "2": 3}, "2": {"0": 4}}},
         "nodes": [{"id": 0, "name": "Elm", "pos": [10, 50]}, {"id": 1, "name": "Fir", "pos": [11, 50]}, {"id": 2, "name": "Gum"}],
         "edges": [{"source": 0, "target": 1, "dist": 300, "load": {"a": 1}}, {"source": 2, "target": 1, "dist": 50}]}
        """;

    public const string SndlibText = """
        ?SNDlib native format; type: network; version: 1.0
        # <node_id> [(<longitude>, <latitude>)]
        META (
          time = 20240301-0630
          unit = GBITPERSEC
          origin = 1) thought up (for a test)
        )
        NODES (
          Elm ( 10.00 50.00 )
          Fir (11 50)
          Gum
        )
        LINKS (
          One ( Elm Fir ) 2.50 0.00 0.00 9.00 ( 40.00 7.00 )
          Two ( Fir Gum ) 0.00 0.00 0.00 0.00 ( 10.00 2.00 1.00 1.00 ) # modules only
        )
        DEMANDS (
          A ( Elm Gum ) 1 0.25 UNLIMITED
          B ( Elm Gum ) 1 0.5 4
        )
        ADMISSIBLE_PATHS (
          A ( P0 ( One Two ) P1 ( One Two ) )
        )
        """;

    public const string SndlibXml = """
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <network xmlns="http://sndlib.zib.de/network" version="1.0">
          <meta><time>20240301-0630</time><unit>GBITPERSEC</unit></meta>
          <networkStructure>
            <nodes coordinatesType="geographical">
              <node id="Elm"><coordinates><x>10</x><y>50</y></coordinates></node>
              <node id="Fir"><coordinates><x>11</x><y>50</y></coordinates></node>
              <node id="Gum"/>
            </nodes>
            <links>
              <link id="One"><source>Elm</source><target>Fir</target>
                <preInstalledModule><capacity>2.5</capacity></preInstalledModule></link>
              <link id="Two"><source>Fir</source><target>Gum</target><additionalModules>
                <addModule><capacity>10</capacity></addModule><addModule><capacity>1</capacity></addModule></additionalModules></link>
            </links>
          </networkStructure>
          <demands>
            <demand id="A"><source>Elm</source><target>Gum</target><demandValue> 0.25 </demandValue>
              <admissiblePaths><admissiblePath id="P0"><linkId>One</linkId></admissiblePath></admissiblePaths></demand>
            <demand id="B"><source>Elm</source><target>Gum</target><demandValue>0.5</demandValue></demand>
          </demands>
        </network>
        """;

    public const string RepetitaGraph = """
        NODES 3
        label x y
        Elm,+OR1 -122.5 45.5
        Fir 0.0 0.0
        Gum 0.0 0.0

        EDGES 5
        label src dest weight bw delay
        e0 0 1 7 8000 250
        e1 0 1 7 3000 250
        e2 1 2 7 1000000 4000
        e3 1 0 7 500 250
        e4 2 1 7 1000000 4000
        """;

    public const string RepetitaDemands = """
        DEMANDS 3
        label src dest bw
        d0 0 2 1500
        d1 2 2 70
        d2 2 1 20
        """;

    public static LinkDefaults Offline { get; } = new() { MayAssume = true };

    public static Dictionary<string, string> Networks { get; } = new()
    {
        [nameof(Gml)] = Gml,
        [nameof(GraphMl)] = GraphMl,
        [nameof(NodeLink)] = NodeLink,
        [nameof(SndlibText)] = SndlibText,
        [nameof(SndlibXml)] = SndlibXml,
        [nameof(RepetitaGraph)] = RepetitaGraph,
    };

    public static NetworkReading Read(string text) => NetworkFile.Parse(text, "file", Offline);

    public static string Refusal(string text) => Assert.Throws<InputException>(() => Read(text)).Message;

    public static DemandsReading ReadDemands(string text, string network) =>
        DemandsFile.Parse(text, "demands", Read(network), ClassMix.AllBackground, 1);

    public static DemandsReading OwnDemands(string text) => DemandsFile.OfNetwork(Read(text), "file", ClassMix.AllBackground, 1);

    public static string[] Capacities(this NetworkReading reading) =>
        [.. reading.Network.Wires.Select(wire => $"{wire.Name} {wire.CapacityMbps}")];

    public static string[] Rates(this DemandInterval interval) =>
        [.. interval.Demands.Select(demand => $"{demand.Source}>{demand.Destination} {demand.RateMbps}")];

    public static string[] Rates(this DemandsReading reading) => Assert.Single(reading.Intervals).Rates();

    public static void AssertSame(Network expected, Network actual)
    {
        Assert.Equal(expected.Sites.Select(site => (site.Name, site.Location)), actual.Sites.Select(site => (site.Name, site.Location)));
        Assert.Equal(expected.Wires.ToList(), actual.Wires.ToList());
    }
}
