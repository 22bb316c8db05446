using k8s.Models;
using SwanOrleans.Cli.Tests.Security;
using SwanOrleans.Cli.Tests.Support;
using SwanOrleans.Lab;

namespace SwanOrleans.Cli.Tests.Deploy;

public sealed class ManifestTests
{
    public static TheoryData<string> Overlays => ["base", "azure", "trial"];

    [Fact]
    public void A_misspelled_key_is_refused() =>
        Assert.ThrowsAny<Exception>(() => Manifests.Parse("apiVersion: apps/v1\nkind: Deployment\nspec:\n  replica: 3\n"));

    [Theory]
    [MemberData(nameof(Overlays))]
    public async Task Services_and_probes_name_ports_that_exist(string overlay)
    {
        var manifests = await Manifests.RenderAsync(overlay);

        foreach (var service in manifests.All<V1Service>())
        {
            var selected = Assert.Single(
                manifests.All<V1Deployment>(), deployment => !service.Spec.Selector.Except(deployment.Spec.Template.Metadata.Labels).Any());
            Assert.All(service.Spec.Ports, port => Assert.Contains(port.TargetPort.Value, PortsOf(selected)));
        }

        var silos = manifests.Deployment("swan");
        var silo = silos.Spec.Template.Spec.Containers.Single();
        Assert.All(
            [silo.StartupProbe, silo.LivenessProbe, silo.ReadinessProbe],
            probe => Assert.Contains(probe.HttpGet.Port.Value, PortsOf(silos)));
        Assert.All(
            manifests.All<V1NetworkPolicy>().Single(policy => policy.Name() == "swan").Spec.Ingress.SelectMany(rule => rule.Ports),
            port => Assert.Contains(port.Port.Value, PortsOf(silos)));

        static IEnumerable<string> PortsOf(V1Deployment deployment) =>
            deployment.Spec.Template.Spec.Containers.Single().Ports.Select(port => port.Name);
    }

    [Theory]
    [MemberData(nameof(Overlays))]
    public async Task Every_pod_is_unprivileged_and_unthrottled(string overlay)
    {
        foreach (var pod in (await Manifests.RenderAsync(overlay)).All<V1Deployment>().Select(deployment => deployment.Spec.Template.Spec))
        {
            var container = pod.Containers.Single();
            Assert.True(pod.SecurityContext.RunAsNonRoot);
            Assert.False(pod.EnableServiceLinks);
            Assert.True(container.SecurityContext.ReadOnlyRootFilesystem);
            Assert.False(container.SecurityContext.AllowPrivilegeEscalation);
            Assert.DoesNotContain("cpu", container.Resources?.Limits?.Keys ?? []);
            Assert.Equal(pod.Volumes.Select(volume => volume.Name).Order(), container.VolumeMounts.Select(mount => mount.Name).Order());
        }
    }

    [Fact]
    public async Task The_agent_is_in_the_nodes_network_with_one_capability_and_arguments_that_it_takes()
    {
        Assert.SkipWhen(Programs.Find("ip") is null, "Needs iproute2 on the PATH.");
        var manifests = await Manifests.RenderAsync("agent");
        var pod = Assert.Single(manifests.All<V1DaemonSet>()).Spec.Template.Spec;
        var container = pod.Containers.Single();
        Assert.True(pod.HostNetwork);
        Assert.True(container.SecurityContext.ReadOnlyRootFilesystem);
        Assert.Equal(["ALL"], container.SecurityContext.Capabilities.Drop);
        Assert.Equal(["NET_ADMIN"], container.SecurityContext.Capabilities.Add);
        Assert.Equal(pod.Volumes.Select(volume => volume.Name).Order(), container.VolumeMounts.Select(mount => mount.Name).Order());

        var variables = Assert.Single(manifests.All<V1ConfigMap>(), map => map.Name() == container.EnvFrom.Single().ConfigMapRef.Name).Data
            .Concat(container.Env.Select(variable => KeyValuePair.Create(variable.Name, "node-1")));
        var args = container.Args.Select(arg => variables.Aggregate(arg, (text, one) => text.Replace($"$({one.Key})", one.Value)));
        Assert.DoesNotContain(args, arg => arg.Contains('$'));

        // A dry run on an interface that is not there reads every argument, and goes no further.
        using var authority = new Authority();
        var folder = authority.Issue("agent");
        var outcome = await Swan.RunAsync(
            [.. args.Select(arg => arg.Replace("/run/swan/ca", folder).Replace("eth0", "none0")), "--dry-run"]);
        Assert.Contains("'ip -json link show dev none0' failed", outcome.Error);
    }

    // A silo ignores a variable that it does not know, and the Azure overlay cannot be started without Azure.
    [Theory]
    [MemberData(nameof(Overlays))]
    public async Task Every_variable_is_an_option_of_serve(string overlay)
    {
        var variables = (await Manifests.RenderAsync(overlay)).Deployment("swan").Spec.Template.Spec.Containers.Single().Env;
        var help = (await Swan.RunAsync("serve", "--help")).Out;

        Assert.All(variables, variable => Assert.Contains($"-{variable.Name[4..].Replace('_', '-').ToLowerInvariant()} ", help));
    }
}
