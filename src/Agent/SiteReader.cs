using System.Runtime.ExceptionServices;
using SwanOrleans.Agent.Kernel;
using SwanOrleans.Contracts;

namespace SwanOrleans.Agent;

/// <summary>Learns from the controller where the other sites are.</summary>
internal sealed class SiteReader(AgentOptions options, ControllerClient controller, Troubles troubles, TimeProvider time)
{
    /// <summary>A demand to a site that is gone spoils the whole request, so the loss must be learnt before the grant runs out.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromSeconds(4);

    /// <summary>The layout and each service's mark. Every service must be accepted.</summary>
    public async Task<(Layout Layout, int[] Marks, bool IsShadow)> ReadAsync(CancellationToken cancellationToken)
    {
        List<ServiceSites> answers = [];
        foreach (var service in options.Services)
        {
            answers.Add(await controller.ReadSitesAsync(service.Name, cancellationToken).ConfigureAwait(false));
        }

        return (Layout.Of(options, answers[^1].Sites), [.. answers.Select(answer => answer.Dscp)], answers[^1].Shadow);
    }

    /// <summary>Reads until some silo answers.</summary>
    public async Task<(Layout Layout, int[] Marks, bool IsShadow)> WaitAsync(CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                return await ReadAsync(stopping).ConfigureAwait(false);
            }
            catch (HttpRequestException failure)
            {
                troubles.Report(this, $"Waiting for the controller. {failure.Message}");
                await Task.Delay(TimeSpan.FromSeconds(1), time, stopping).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Reads the layout again and passes it on, unless it cannot be had now.</summary>
    public async Task FollowAsync(Func<Layout, Task> follow, CancellationToken stopping)
    {
        Layout layout;
        try
        {
            layout = await ReadLayoutAsync(stopping).ConfigureAwait(false);
            troubles.Clear(this);
        }
        catch (Exception failure) when (failure is HttpRequestException or RefusedException or IOException)
        {
            troubles.Report(this, $"Keeping the sites' last known prefixes. {failure.Message}");
            return;
        }

        await follow(layout).ConfigureAwait(false);
    }

    /// <summary>The layout, for as long as the controller accepts any one service. Each is asked, which renews its token.</summary>
    private async Task<Layout> ReadLayoutAsync(CancellationToken cancellationToken)
    {
        ServiceSites? answer = null;
        ExceptionDispatchInfo? refusal = null;
        foreach (var service in options.Services)
        {
            try
            {
                answer = await controller.ReadSitesAsync(service.Name, cancellationToken).ConfigureAwait(false);
            }
            catch (Exception failure) when (failure is RefusedException or IOException)
            {
                refusal = ExceptionDispatchInfo.Capture(failure);
            }
        }

        if (answer is null)
        {
            refusal!.Throw();
        }

        return Layout.Of(options, answer.Sites);
    }
}
