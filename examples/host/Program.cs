using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using SwanOrleans.Broker;

if (args is not [var controller, var service, var site, var destination, var file, var url])
{
    Console.Error.WriteLine("Uploads a file at the granted rate. Arguments: CONTROLLER SERVICE SITE DESTINATION FILE URL");
    return 2;
}

using var api = new HttpClient { BaseAddress = new Uri(controller) };
var builder = Host.CreateApplicationBuilder();
builder.Services.AddGrantLimiter(site, _ => new HttpGrantTransport(api, service, Environment.MachineName));
using var host = builder.Build();
await host.StartAsync();
var handler = host.Services.GetRequiredService<GrantLimiter>().CreateHandler(_ => destination);
using var http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
using var response = await http.PutAsync(url, new StreamContent(File.OpenRead(file)));
await host.StopAsync();
return response.IsSuccessStatusCode ? 0 : 1;
