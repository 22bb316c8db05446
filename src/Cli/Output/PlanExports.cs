using System.CommandLine;
using SwanOrleans.Formats;
using SwanOrleans.Model;

namespace SwanOrleans.Cli.Output;

/// <summary>The options by which <c>plan</c> also writes its tables as CSV files.</summary>
internal sealed class PlanExports
{
    private readonly Option<string> _flows = Export("--flows-csv", "each flow, with its rate and why it falls short");
    private readonly Option<string> _tunnels = Export("--tunnels-csv", "each tunnel, with its rate and links");
    private readonly Option<string> _links = Export("--links-csv", "each link, with its traffic by class");

    public Option<string>[] Options => [_flows, _tunnels, _links];

    public bool NeedShortfalls(ParseResult parsed) => parsed.GetValue(_flows) is not null;

    /// <summary>Refuses what is sure to fail, before any time goes into the plan.</summary>
    public void Check(ParseResult parsed, string[] inputs)
    {
        var taken = new HashSet<string>();
        foreach (var path in Options.Select(parsed.GetValue).OfType<string>())
        {
            if (!taken.Add(OutputFile.Check(path, inputs)))
            {
                throw new InputException(path, null, "two tables would be written to this file; give each its own");
            }
        }
    }

    public void Write(ParseResult parsed, Plan plan, Explanation? explanation)
    {
        WriteIfAsked(_flows, output => PlanCsv.WriteFlows(plan, explanation!.Shortfalls, output));
        WriteIfAsked(_tunnels, output => PlanCsv.WriteTunnels(plan, output));
        WriteIfAsked(_links, output => PlanCsv.WriteLinks(plan, output));

        void WriteIfAsked(Option<string> option, Action<TextWriter> write)
        {
            if (parsed.GetValue(option) is { } path)
            {
                OutputFile.Write(path, write);
            }
        }
    }

    private static Option<string> Export(string name, string rows) =>
        new(name) { Description = $"Also write a CSV file with a row for {rows}.", HelpName = "FILE" };
}
