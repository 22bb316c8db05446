using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using SwanOrleans.Broker;
using SwanOrleans.Contracts;
using SwanOrleans.Emulation;
using SwanOrleans.Manual.Tests.Pages;
using SwanOrleans.Model;
using SwanOrleans.Planning;

namespace SwanOrleans.Manual.Tests;

public sealed class SnippetTests
{
    private static readonly string[] Namespaces =
    [
        "System", "System.Collections.Generic", "System.Linq", "System.Net", "System.Net.Http", "System.Net.Sockets", "System.Threading",
        "System.Threading.Tasks", "Microsoft.Extensions.DependencyInjection",
        .. new[] { typeof(GrantClient), typeof(Grant), typeof(EmulatedNetwork), typeof(Network), typeof(Planner) }
            .SelectMany(type => type.Assembly.ExportedTypes, (_, exported) => exported.Namespace!)
            .Distinct(),
    ];

    private static readonly ImmutableArray<MetadataReference> References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static TheoryData<string> Pages => Page.Having(IsSnippet);

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_CSharp_of_a_page_compiles(string page) => Assert.All(Page.Named(page).Examples.Where(IsSnippet), example =>
    {
        var source = $$"""
            {{string.Concat(Namespaces.Select(name => $"using {name};"))}}
            static class Snippet
            {
                static async Task Run({{example.Given}})
                {
                    {{example.Text}}
                }
            }
            """;
        var cancellation = TestContext.Current.CancellationToken;
        var tree = CSharpSyntaxTree.ParseText(source, cancellationToken: cancellation);

        var errors = CSharpCompilation.Create("Snippet", [tree], References, new(OutputKind.DynamicallyLinkedLibrary))
            .GetDiagnostics(cancellation).Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList();

        Assert.True(errors is [], string.Join('\n', errors));
    });

    private static bool IsSnippet(Example example) => example is { Language: "csharp", IsRun: true };
}
