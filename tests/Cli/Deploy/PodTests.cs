using System.Text.Json.Nodes;
using k8s.Models;
using SwanOrleans.Lab;

namespace SwanOrleans.Cli.Tests.Deploy;

public sealed class PodTests
{
    private readonly string _token = Guid.NewGuid().ToString();

    [Fact]
    public async Task The_base_silo_passes_its_probes_under_TLS_and_ends_cleanly_on_SIGTERM()
    {
        var manifests = await Manifests.RenderAsync("base");
        await using var node = await StartAsync(manifests);
        node.SetSecret("swan-storage", "connection", "UseDevelopmentStorage=true;DevelopmentStorageProxyUri=http://azurite");
        await Programs.RunAsync(
            "env", "-C", node.PathOf(), $"{Repository.Root}/deploy/k8s/make-certificate", "swan-tls", "swan-silo", "swan-api");

        var silo = await RunSiloAsync(node, manifests.Deployment("swan"));

        string[] status =
            ["--cacert", node.PathOf("ca.crt"), "--resolve", $"swan-api:5480:{Node.PodAddress}", "https://swan-api:5480/api/v1/status"];
        await Eventually.TrueAsync(async () => (string?)(await GetAsync(node, status))?["controller"]?["silo"] == "swan-0");
        Assert.Null(await node.CurlAsync(status));
        Assert.Equal(0, await silo.StopAsync());
    }

    [Fact]
    public async Task The_trial_carries_the_example_without_a_breach()
    {
        var manifests = await Manifests.RenderAsync("trial");
        await using var node = await StartAsync(manifests);
        await RunSiloAsync(node, manifests.Deployment("swan"));

        var emulator = node.Run(manifests.Deployment("emulator"));

        await Eventually.TrueAsync(async () => await GetAsync(node, $"http://{Node.PodAddress}:5480/api/v1/plan") is { } plan
            && plan["flows"]!.AsArray().Any(flow => (string?)flow!["class"] == "elastic" && (double)flow["rateMbps"]! > 0));
        Assert.Equal(0, await emulator.StopAsync());
    }

    private static async Task<Daemon> RunSiloAsync(Node node, V1Deployment deployment)
    {
        var (silo, container) = (node.Run(deployment), deployment.Spec.Template.Spec.Containers.Single());
        foreach (var probe in new[] { container.StartupProbe.HttpGet, container.LivenessProbe.HttpGet, container.ReadinessProbe.HttpGet })
        {
            // A kubelet checks no certificate.
            var port = container.Ports.Single(port => port.Name == probe.Port.Value).ContainerPort;
            var url = $"{probe.Scheme}://{Node.PodAddress}:{port}{probe.Path}";
            await Eventually.TrueAsync(async () => await node.CurlAsync("--insecure", url) is not null);
        }

        return silo;
    }

    private async Task<Node> StartAsync(Manifests manifests)
    {
        Assert.SkipWhen(Node.Absence is not null, Node.Absence ?? "");
        var azurite = (await Manifests.RenderAsync("trial")).Deployment("azurite");
        var node = await Node.StartAsync(manifests);
        node.SetSecret("swan-admin", "token", _token);
        node.Run(azurite);
        await Eventually.TrueAsync(async () => await node.CurlAsync("--no-fail", $"http://{Node.PodAddress}:10002") is not null);
        return node;
    }

    private async Task<JsonNode?> GetAsync(Node node, params string[] arguments) =>
        await node.CurlAsync(["--header", $"Authorization: Bearer {_token}", .. arguments]) is { } body ? JsonNode.Parse(body) : null;
}
