using System.Diagnostics;
using SwanOrleans.Manual.Tests.Pages;
using SwanOrleans.Rig;

namespace SwanOrleans.Manual.Tests.Shell;

/// <summary>
/// Runs a page's commands in a scratch folder. They get none of the user's settings and only harmless programs, so a block whose marker
/// was forgotten fails where it would have called on <c>sudo</c> or the user's <c>kubectl</c>.
/// </summary>
internal static class Sandbox
{
    private static readonly string[] Required = ["bash", "curl", "openssl"];
    private static readonly string[] Offered = [.. Required, "cat", "cp", "diff", "grep", "head", "mkdir", "sed", "sleep", "tail"];

    public static Task<(int ExitCode, string Output)> RunAsync(Page page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() || Required.Any(name => Find(name) is null), "Needs Unix, bash, curl and openssl.");
        var script = new PageScript(page);
        return script.AssumesServer ? StandInServer.BesideAsync(script.Url, () => RunAsync(script)) : RunAsync(script);
    }

    private static async Task<(int ExitCode, string Output)> RunAsync(PageScript script)
    {
        using var scratch = new ScratchFolder();
        var programs = Directory.CreateDirectory(Path.Combine(scratch.Path, ".bin")).FullName;
        foreach (var program in Offered.Select(Find).OfType<string>())
        {
            File.CreateSymbolicLink(Path.Combine(programs, Path.GetFileName(program)), program);
        }

        Copy(new DirectoryInfo(Path.Combine(Repository.Root, "examples")), scratch.Path);
        var prelude = Path.Combine(AppContext.BaseDirectory, "Shell", "prelude.sh");
        var file = scratch.Write(".page.sh", $"exec >.output 2>&1\nsource '{prelude}'\n{script}\n");
        var start = new ProcessStartInfo(Find("bash")!, [file, Find(SwanProgram.Command[0])!, .. SwanProgram.Command[1..]])
        {
            WorkingDirectory = scratch.Path,
            RedirectStandardInput = true,
        };
        start.Environment.Clear();
        foreach (var (name, value) in script.Variables())
        {
            start.Environment[name] = value;
        }

        start.Environment["PATH"] = programs;
        start.Environment["HOME"] = scratch.Path;

        // These runs are too short to repay optimizing, which would take a third of their time.
        start.Environment["DOTNET_TC_QuickJitForLoops"] = "1";
        start.Environment["DOTNET_TC_CallCountThreshold"] = "0x1000";

        using var shell = Process.Start(start)!;
        shell.StandardInput.Close();
        using (TestContext.Current.CancellationToken.Register(() => shell.Kill(entireProcessTree: true)))
        {
            await shell.WaitForExitAsync(CancellationToken.None);
        }

        return (shell.ExitCode, await File.ReadAllTextAsync(Path.Combine(scratch.Path, ".output"), CancellationToken.None));
    }

    private static string? Find(string program) => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, program))
        .FirstOrDefault(File.Exists);

    private static void Copy(DirectoryInfo folder, string parent)
    {
        var copy = Directory.CreateDirectory(Path.Combine(parent, folder.Name)).FullName;
        Array.ForEach(folder.GetFiles(), file => file.CopyTo(Path.Combine(copy, file.Name)));
        Array.ForEach(folder.GetDirectories(), inner => Copy(inner, copy));
    }
}
