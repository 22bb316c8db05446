using System.Text.Json.Serialization;
using SwanOrleans.Contracts;

namespace SwanOrleans.Silo.Api;

/// <summary>As strict as <see cref="JsonFields"/>, which is left to word the faults of a body that fails here.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(GrantRequest))]
[JsonSerializable(typeof(Grant))]
internal sealed partial class GrantJson : JsonSerializerContext;
