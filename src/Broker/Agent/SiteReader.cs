using System.Runtime.ExceptionServices;
using SwanOrleans.Broker.Agent.Kernel;
using SwanOrleans.Contracts;

namespace SwanOrleans.Broker.Agent;

/// <summary>Learns from the controller where the other sites are.</summary>
internal sealed class SiteReader(AgentOptions options, ControllerClient controller)
{
    /// <summary>The layout and each service's mark. Every service must be accepted.</summary>
    public async Task<(Layout Layout, int[] Marks)> ReadAsync(CancellationToken cancellationToken)
    {
        List<ServiceSites> answers = [];
        foreach (var service in options.Services)
        {
            answers.Add(await controller.ReadSitesAsync(service.Name, cancellationToken).ConfigureAwait(false));
        }

        return (Layout.Of(options, answers[^1].Sites), [.. answers.Select(answer => answer.Dscp)]);
    }

    /// <summary>The layout, for as long as the controller accepts any one service. Each is asked, which renews its token.</summary>
    public async Task<Layout> ReadLayoutAsync(CancellationToken cancellationToken)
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
