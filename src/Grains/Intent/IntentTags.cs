using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using SwanOrleans.Contracts;

namespace SwanOrleans.Grains.Intent;

/// <summary>Strong entity tags. Each is a digest of one part's content, so every silo agrees, and no edit spoils another part's.</summary>
public static class IntentTags
{
    public static string Of(IntentDocument intent) =>
        OfValue(new { intent.NetworkFile, intent.Services, intent.Policy, intent.Drains, intent.Pause });

    public static string OfNetwork(string networkFile) => Digest(Encoding.UTF8.GetBytes(networkFile));

    public static string Of(Service service) => OfValue(service);

    public static string Of(Policy policy) => OfValue(policy);

    internal static string OfValue<T>(T value) => Digest(JsonSerializer.SerializeToUtf8Bytes(value));

    private static string Digest(byte[] content) => $"\"{Convert.ToHexStringLower(SHA256.HashData(content), 0, 12)}\"";
}
