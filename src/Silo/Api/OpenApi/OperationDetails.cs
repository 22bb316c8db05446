using System.Reflection;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SwanOrleans.Silo.Security;

namespace SwanOrleans.Silo.Api;

/// <summary>Completes an operation from the metadata that the server acts on, and from the route's <see cref="RouteNotes"/>.</summary>
internal sealed class OperationDetails(OpenApiOperation operation, IList<object> metadata, OpenApiDocument? document)
{
    public static Task AddAsync(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken _)
    {
        var details = new OperationDetails(operation, context.Description.ActionDescriptor.EndpointMetadata, context.Document);
        details.AddAnswer();
        details.AddParameters();
        details.AddBody();
        details.AddAccess();
        details.AddStatuses();
        return Task.CompletedTask;
    }

    private OpenApiResponses Responses => operation.Responses ??= [];

    private IList<IOpenApiParameter> Parameters => operation.Parameters ??= [];

    private static OpenApiSchema SchemaOf(QueryKey key) => key switch
    {
        CountKey count => new() { Type = JsonSchemaType.Integer, Minimum = "1", Maximum = $"{count.Most}" },
        ChoiceKey choice => new() { Type = JsonSchemaType.String, Enum = [.. choice.Choices.Select(text => (JsonNode)text)] },
        FlagKey => new() { Type = JsonSchemaType.Boolean },
        TimeKey => new() { Type = JsonSchemaType.String, Format = "date-time" },
        _ => new() { Type = JsonSchemaType.String },
    };

    private static string Holder(Role role) => role switch
    {
        Role.Viewer => "a viewer",
        Role.Host => "a host of the service",
        _ => "an admin",
    };

    private void AddAnswer()
    {
        var answer = (OpenApiResponse)Responses.First().Value;
        answer.Content ??= new Dictionary<string, OpenApiMediaType>();
        if (metadata.OfType<AnswerNote>().SingleOrDefault() is { } note)
        {
            answer.Content["application/json"] = new() { Schema = new OpenApiSchemaReference(note.Schema, document) };
        }

        if (metadata.Contains(ChoiceKey.Format))
        {
            answer.Content["text/csv"] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String } };
        }

        if (metadata.OfType<ETagNote>().Any())
        {
            answer.Headers = new Dictionary<string, IOpenApiHeader> { ["ETag"] = new OpenApiHeaderReference("ETag", document) };
        }
    }

    private void AddParameters()
    {
        operation.Parameters = [.. Parameters.Select(inPath => new OpenApiParameterReference(inPath.Name!, document))];
        foreach (var key in metadata.OfType<QueryKey>())
        {
            Parameters.Add(
                new OpenApiParameter { Name = key.Name, In = ParameterLocation.Query, Description = key.Meaning, Schema = SchemaOf(key) });
            Refuse(400);
        }

        if (metadata.OfType<MethodInfo>().First().GetParameters().Any(parameter => parameter.ParameterType == typeof(Editor)))
        {
            Parameters.Add(new OpenApiParameterReference("If-Match", document));
            Parameters.Add(new OpenApiParameterReference("If-None-Match", document));
            Refuse(400, 412);
        }
        else if (metadata.OfType<StatusNote>().Any(note => note.Status == 304))
        {
            Parameters.Add(new OpenApiParameterReference("If-None-Match", document));
        }
    }

    private void AddBody()
    {
        if (metadata.OfType<BodyNote>().SingleOrDefault() is { } note)
        {
            operation.RequestBody = new OpenApiRequestBodyReference(note.Body, document);
            Refuse(400, 413);
        }
    }

    private void AddAccess()
    {
        var access = metadata.OfType<Access>().Single();
        if (access.Role is null)
        {
            operation.Security = [];
            return;
        }

        Role?[] roles = [access.Role, access.Also, Role.Admin];
        operation.Description = $"Needs the token of {string.Join(", or of ", roles.OfType<Role>().Distinct().Select(Holder))}.";
        Refuse(401, 403, 429, 503);
    }

    private void AddStatuses()
    {
        foreach (var (status, when) in metadata.OfType<StatusNote>())
        {
            Responses[$"{status}"] = status >= 400
                ? new OpenApiResponseReference($"{status}", document) { Description = when }
                : new OpenApiResponse { Description = when };
        }
    }

    private void Refuse(params int[] statuses) =>
        Array.ForEach(statuses, status => Responses[$"{status}"] = new OpenApiResponseReference($"{status}", document));
}
