using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using SwanOrleans.Planning;

namespace SwanOrleans.Cli.Tests;

public sealed class ArchitectureTests
{
    /// <summary>What each project may depend on, directly or through another.</summary>
    private static readonly Dictionary<string, string[]> Allowed = new()
    {
        ["Model"] = [],
        ["Drawing"] = [],
        ["Formats"] = ["Model"],
        ["Planning"] = ["Model"],
        ["OpenFlow"] = ["Model"],
        ["Contracts"] = ["Model"],
        ["Broker"] = ["Model", "Contracts"],
        ["Agent"] = ["Model", "Contracts", "Broker"],
        ["Emulation"] = ["Model", "Contracts", "Broker", "OpenFlow"],
        ["Lab"] = ["Model", "OpenFlow"],
        ["Simulation"] = ["Model", "Drawing", "Formats", "Planning"],
        ["Grains"] = ["Model", "Contracts", "Formats", "OpenFlow", "Planning"],
        ["Silo"] = ["Model", "Drawing", "Contracts", "Formats", "OpenFlow", "Planning", "Grains"],
        ["Cli"] =
        [
            "Model", "Drawing", "Contracts", "Formats", "OpenFlow", "Planning", "Grains", "Silo", "Broker", "Emulation", "Lab",
            "Simulation", "Agent",
        ],
    };

    private static IEnumerable<string> Projects => Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(Path.GetFileName)!;

    [Fact]
    public void Dependencies_point_one_way() =>
        Assert.All(Projects, project => Assert.Empty(Closure(project).Except([project, .. Allowed[project]])));

    [Fact]
    public void The_model_uses_no_package() => Assert.Empty(Includes("Model", "PackageReference"));

    [Fact]
    public void Only_planning_uses_the_solver() =>
        Assert.Equal(["Planning"], Projects.Where(project => Includes(project, "PackageReference").Contains("Google.OrTools")));

    [Fact]
    public void The_hosts_library_brings_in_neither_solver_nor_server() => Assert.DoesNotContain(
        Closure("Broker").SelectMany(project => Includes(project, "PackageReference").Concat(Includes(project, "FrameworkReference"))),
        package => package is "Google.OrTools" or "Microsoft.Orleans.Server" or "Microsoft.AspNetCore.App");

    [Fact]
    public void Planning_knows_nothing_of_Orleans_sockets_files_or_the_clock()
    {
        string[] barred =
        [
            "Orleans", "System.Net.Sockets", "System.Net.Http", "System.IO",
            "System.DateTime", "System.TimeProvider", "System.Diagnostics.Stopwatch",
        ];
        using var file = new PEReader(File.OpenRead(typeof(Planner).Assembly.Location));
        var metadata = file.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}").ToList();

        Assert.Contains("SwanOrleans.Model.Plan", used);
        Assert.DoesNotContain(used, type => barred.Any(prefix => type.StartsWith(prefix, StringComparison.Ordinal)));
    }

    [Fact]
    public void The_verifier_shares_no_code_with_the_planners()
    {
        var planning = Path.Combine(Repository.Root, "src", "Planning");
        var (verifier, planners) = (new List<string>(), new List<string>());
        foreach (var source in Directory.GetFiles(planning, "*.cs", SearchOption.AllDirectories))
        {
            (source.StartsWith(Path.Combine(planning, "Verification"), StringComparison.Ordinal) ? verifier : planners)
                .Add(File.ReadAllText(source));
        }

        // The types of the root namespace are in scope without a using, so they are looked for by name.
        var foreign = typeof(Planner).Assembly.DefinedTypes.Where(type => !type.IsNested && type.Namespace == typeof(Planner).Namespace)
            .Select(type => type.Name).Append("using SwanOrleans.Planning");
        Assert.NotEmpty(verifier);
        Assert.All(verifier, text => Assert.All(foreign, name => Assert.DoesNotContain(name, text, StringComparison.Ordinal)));
        Assert.All(planners, text => Assert.DoesNotContain("Planning.Verification", text, StringComparison.Ordinal));
    }

    private static IEnumerable<string> Closure(string project) =>
        Includes(project, "ProjectReference").SelectMany(path => Closure(path.Split('/')[^2])).Append(project).Distinct();

    private static IEnumerable<string> Includes(string project, string item) =>
        XDocument.Load(Path.Combine(Repository.Root, "src", project, $"SwanOrleans.{project}.csproj"))
            .Descendants(item).Select(element => element.Attribute("Include")!.Value);
}
