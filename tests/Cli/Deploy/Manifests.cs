using System.Diagnostics;
using k8s;
using k8s.Models;
using SwanOrleans.Lab;

namespace SwanOrleans.Cli.Tests.Deploy;

/// <summary>One folder of deploy/k8s, rendered by kustomize and read strictly into Kubernetes' own types.</summary>
internal sealed record Manifests(List<object> Objects)
{
    public static async Task<Manifests> RenderAsync(string overlay)
    {
        Assert.SkipWhen(Programs.Find("kubectl") is null, "Needs kubectl on the PATH.");
        var start = new ProcessStartInfo("kubectl", ["kustomize", Path.Combine(Repository.Root, "deploy", "k8s", overlay)])
        {
            RedirectStandardOutput = true,
            Environment = { ["KUBECONFIG"] = "/dev/null" },
        };
        using var kubectl = Process.Start(start)!;
        var yaml = await kubectl.StandardOutput.ReadToEndAsync();
        await kubectl.WaitForExitAsync();
        Assert.Equal(0, kubectl.ExitCode);
        return Parse(yaml);
    }

    public static Manifests Parse(string yaml) => new(KubernetesYaml.LoadAllFromString(yaml, strict: true));

    public IEnumerable<T> All<T>() => Objects.OfType<T>();

    public V1Deployment Deployment(string name) => All<V1Deployment>().Single(deployment => deployment.Name() == name);
}
