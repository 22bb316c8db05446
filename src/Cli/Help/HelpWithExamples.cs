using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace SwanOrleans.Cli.Help;

/// <summary>The usual help of a command, or the root's with its commands in groups, and then examples.</summary>
internal sealed class HelpWithExamples(ImmutableArray<CommandGroup> groups) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var output = parseResult.InvocationConfiguration.Output;
        if (parseResult.CommandResult.Command is RootCommand root)
        {
            WriteRoot(output, root);
        }
        else
        {
            new HelpAction().Invoke(parseResult);
        }

        output.WriteLine("Examples:");
        foreach (var example in Examples.ByCommand[SwanCommand.Spelt(parseResult.CommandResult)])
        {
            output.WriteLine($"  {example}");
        }

        return ExitCode.Success;
    }

    private void WriteRoot(TextWriter output, RootCommand root)
    {
        var width = root.Subcommands.Max(command => command.Name.Length);
        output.WriteLine($"{root.Description}\n\nUsage:\n  swan COMMAND [options]\n  swan COMMAND --help\n  swan --version\n");
        foreach (var (heading, commands) in groups)
        {
            output.WriteLine($"{heading}:");
            foreach (var command in commands)
            {
                // The first sentence is enough to choose by.
                output.WriteLine($"  {command.Name.PadRight(width)}  {command.Description?.Split(". ")[0].TrimEnd('.')}");
            }

            output.WriteLine();
        }
    }
}
