using System.Text.Json;
using SwanOrleans.Cli;
using SwanOrleans.Manual.Tests.Pages;
using YamlDotNet.RepresentationModel;

namespace SwanOrleans.Manual.Tests;

public sealed class FileTests
{
    public static TheoryData<string> Pages => Page.Having(IsFile);

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task The_files_of_a_page_are_well_formed_and_whole_ones_are_accepted(string page)
    {
        using var scratch = new ScratchFolder();
        string? network = null;
        foreach (var (index, example) in Page.Named(page).Examples.Where(IsFile).Index())
        {
            var file = scratch.Write($"{index}.{example.Language}", example.Text);
            var keys = Keys(example);
            if (keys.IsSupersetOf(["sites", "links"]) || keys.IsSupersetOf(["from", "to", "capacity"]))
            {
                network ??= file;
                await AssertAcceptedAsync(example, "check", file);
            }
            else if (keys.IsSupersetOf(["format", "links", "flows"]))
            {
                await AssertAcceptedAsync(example, "verify", file);
            }
            else if (example.Language == "csv")
            {
                await AssertAcceptedAsync(example, "plan", network ?? Path.Combine(Repository.Root, "examples", "world.yaml"), file);
            }
        }
    }

    private static bool IsFile(Example example) => example is { Language: "yaml" or "json" or "csv", IsRun: true };

    /// <summary>The keys at the top level, or the first word of each column.</summary>
    private static HashSet<string> Keys(Example example)
    {
        if (example.Language == "csv")
        {
            return [.. example.Text.Split('\n')[0].Split(',').Select(column => column.Split(' ')[0])];
        }

        if (example.Language == "json")
        {
            // YAML would take more than JSON allows.
            JsonDocument.Parse(example.Text).Dispose();
        }

        var yaml = new YamlStream();
        yaml.Load(new StringReader(example.Text));
        return yaml.Documents[0].RootNode is YamlMappingNode map ? [.. map.Children.Keys.Select(key => key.ToString())] : [];
    }

    private static async Task AssertAcceptedAsync(Example example, params string[] args)
    {
        using var error = new StringWriter();
        var exitCode = await SwanCommand.RunAsync(args, new Terminal(Stream.Null, error), TestContext.Current.CancellationToken);
        Assert.True(exitCode == ExitCode.Success, $"swan {args[0]} refuses {example.Place}: {error}");
    }
}
