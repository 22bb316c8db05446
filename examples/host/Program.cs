using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwanOrleans.Broker;

if (args is not [var controller, var service, var site, var destination, var file, var url])
{
    Console.Error.WriteLine("Uploads a file at the granted rate. Arguments: CONTROLLER SERVICE SITE DESTINATION FILE URL");
    Console.Error.WriteLine("CONTROLLER is a silo's URL, or the IP:PORT of its Orleans gateway.");
    return 2;
}

var builder = Host.CreateApplicationBuilder();
if (IPEndPoint.TryParse(controller, out var gateway))
{
    builder.UseOrleansClient(client => client
        .UseStaticClustering(gateway)
        .Configure<Orleans.Configuration.ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "swan"));
    builder.Services.AddGrantLimiter(
        site, provider => new OrleansGrantTransport(provider.GetRequiredService<IClusterClient>(), service, Environment.MachineName));
}
else
{
    builder.Services.AddGrantLimiter(
        site, _ => new HttpGrantTransport(new HttpClient { BaseAddress = new Uri(controller) }, service, Environment.MachineName));
}

using var host = builder.Build();
await host.StartAsync();
var handler = host.Services.GetRequiredService<GrantLimiter>().CreateHandler(_ => destination);
using var http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
using var response = await http.PutAsync(url, new StreamContent(File.OpenRead(file)));
await host.StopAsync();
return response.IsSuccessStatusCode ? 0 : 1;
