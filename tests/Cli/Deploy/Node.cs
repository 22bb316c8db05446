using System.Diagnostics;
using System.Text;
using k8s.Models;
using SwanOrleans.Lab;
using SwanOrleans.Rig;

namespace SwanOrleans.Cli.Tests.Deploy;

/// <summary>
/// Runs containers as a kubelet would: with their arguments and variables alone, their user, their volumes and a read-only root. They
/// share one network namespace, in which every service's name is the one pod address. Programs of this machine stand in for images.
/// </summary>
internal sealed class Node : IAsyncDisposable
{
    public const string PodAddress = "10.244.0.7";

    private readonly ScratchFolder _folder = new();
    private readonly List<Daemon> _daemons = [];
    private readonly Daemon _network;

    private Node() => _network = Keep(new(
        ["unshare", "--net", "sh", "-c", $"ip link set lo up && ip address add {PodAddress}/32 dev lo && echo up && exec sleep 600"],
        PathOf("network.log")));

    public static string? Absence =>
        Azurite.Absence ?? (OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess ? null : "Needs root on Linux, for namespaces.");

    public static async Task<Node> StartAsync(Manifests manifests)
    {
        var node = new Node();
        var services = manifests.All<V1Service>().Select(service => service.Name()).Append("azurite");
        await File.WriteAllTextAsync(node.PathOf("hosts"), $"127.0.0.1 localhost\n{PodAddress} {string.Join(' ', services)}\n");
        foreach (var secret in manifests.All<V1Secret>())
        {
            secret.Data.ToList().ForEach(entry => node.SetSecret(secret.Name(), entry.Key, Encoding.UTF8.GetString(entry.Value)));
        }

        await Eventually.TrueAsync(() => File.Exists(node._network.LogPath) && node._network.LastLines is not "");
        Assert.Equal("up", node._network.LastLines);
        return node;
    }

    /// <summary>A secret is a folder of its name here, with a file for each key.</summary>
    public string PathOf(params string[] names) => Path.Combine([_folder.Path, .. names]);

    public void SetSecret(string name, string key, string value) =>
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(PathOf(name)).FullName, key), value);

    public Daemon Run(V1Deployment deployment)
    {
        var (pod, name) = (deployment.Spec.Template.Spec, $"{deployment.Name()}-0");
        var container = pod.Containers.Single();
        var (image, entryPoint) = ImageOf(container.Image);

        // /run is ours alone in the new mount namespace, so the machine's files stay as they are.
        var script = new StringBuilder($"set -e; mount -t tmpfs none /run; mount --bind '{PathOf("hosts")}' /etc/hosts\n");
        script.AppendLine($"mkdir /run/image; mount --bind '{image}' /run/image; cp -r '{Repository.Root}/examples' /run/examples");
        foreach (var mount in container.VolumeMounts.OrderBy(mount => mount.MountPath == "/tmp"))
        {
            var secret = pod.Volumes.Single(volume => volume.Name == mount.Name).Secret;
            script.AppendLine(secret is null
                ? $"mount -t tmpfs none {mount.MountPath}"
                : $"install -D -g {pod.SecurityContext.FsGroup} -m {Convert.ToString(secret.DefaultMode!.Value, 8)} "
                    + $"-t {mount.MountPath} '{PathOf(secret.SecretName)}'/*");
        }

        script.AppendLine("mount -o remount,bind,ro /run; mount -o remount,bind,ro /; cd /tmp; exec \"$@\"");
        return Keep(new(
            [
                .. Enter, "unshare", "--mount", "sh", "-c", script.ToString(), "sh",
                "setpriv", $"--reuid={pod.SecurityContext.RunAsUser}", $"--regid={pod.SecurityContext.RunAsGroup}", "--clear-groups",
                "--no-new-privs", "--pdeathsig=KILL", "env", "-i", "HOME=/",
                .. (container.Env ?? []).Select(variable => $"{variable.Name}={ValueOf(variable, name)}"),
                .. entryPoint,
                .. container.Args.Select(argument => argument.Replace("/examples/", "/run/examples/", StringComparison.Ordinal)),
            ],
            PathOf($"{name}.log")));
    }

    /// <summary>The body, or null unless the status is a success.</summary>
    public async Task<string?> CurlAsync(params string[] arguments)
    {
        string[] command = [.. Enter, "curl", "--silent", "--fail", "--noproxy", "*", "--max-time", "10", .. arguments];
        using var curl = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true })!;
        var body = await curl.StandardOutput.ReadToEndAsync();
        await curl.WaitForExitAsync();
        Assert.All(_daemons, daemon => Assert.False(daemon.Exited.IsCompleted, daemon.Exited.IsCompleted ? daemon.LastLines : ""));
        await Task.Delay(curl.ExitCode == 0 ? 0 : 200);
        return curl.ExitCode == 0 ? body : null;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_daemons.Select(daemon => daemon.KillAsync()));
        _folder.Dispose();
    }

    private string[] Enter => ["nsenter", $"--target={_network.Id}", "--net"];

    private static (string Folder, string[] EntryPoint) ImageOf(string image)
    {
        if (image == "swanorleans")
        {
            return (AppContext.BaseDirectory, [Programs.Find("dotnet")!, "/run/image/swan.dll"]);
        }

        var script = File.ResolveLinkTarget(Azurite.Program!, returnFinalTarget: true)!.FullName;
        var modules = script[..script.IndexOf("node_modules", StringComparison.Ordinal)];
        return (modules, [Programs.Find("node")!, $"/run/image/{script[modules.Length..]}"]);
    }

    private string ValueOf(V1EnvVar variable, string podName) => variable.ValueFrom switch
    {
        null => variable.Value,
        { FieldRef.FieldPath: "metadata.name" } => podName,
        { FieldRef.FieldPath: "status.podIP" } => PodAddress,
        var source => File.ReadAllText(PathOf(source.SecretKeyRef.Name, source.SecretKeyRef.Key)),
    };

    private Daemon Keep(Daemon daemon)
    {
        _daemons.Add(daemon);
        return daemon;
    }
}
