using System.Text.Json;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using YamlDotNet.Serialization;

namespace SwanOrleans.Silo.Api;

/// <summary>The document is generated from the routes and their types. What has no type to be generated from is in openapi.yaml.</summary>
internal static class OpenApiSetup
{
    public static IServiceCollection AddApiDocument(this IServiceCollection services) => services.AddOpenApi(options => options
        .AddOperationTransformer(OperationDetails.AddAsync)
        .AddDocumentTransformer(AddWrittenPartsAsync));

    private static Task AddWrittenPartsAsync(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        var written = ReadWrittenParts();
        var generated = document.Components?.Schemas ?? new Dictionary<string, IOpenApiSchema>();
        (document.Info, document.Tags, document.Security) = (written.Info, written.Tags, written.Security);
        document.Components = written.Components!;
        generated.ToList().ForEach(document.Components.Schemas!.Add);
        written.Paths.ToList().ForEach(path => document.Paths.Add(path.Key, path.Value));

        // A relative address holds behind any proxy.
        document.Servers = [new() { Url = "/" }];
        return Task.CompletedTask;
    }

    private static OpenApiDocument ReadWrittenParts()
    {
        using var yaml = new StreamReader(typeof(OpenApiSetup).Assembly.GetManifestResourceStream("openapi.yaml")!);
        var tree = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build().Deserialize(yaml);
        return OpenApiDocument.Parse(JsonSerializer.Serialize(tree), "json").Document!;
    }
}
