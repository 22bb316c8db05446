using System.Text.Json;
using SwanOrleans.Cli.Tests.Live;
using SwanOrleans.Cli.Tests.Security;

namespace SwanOrleans.Cli.Tests.Dashboard;

public sealed class DashboardTests
{
    private const string Script = "<script>document.title='run'</script>";
    private const string Detour = "<img src=x onerror=alert(1) ";

    private static readonly string Triangle = $$"""
        sites: [{name: a}, {name: b}, {name: "{{Detour}}m"}]
        links:
          - {from: a, to: b, capacity: 1000}
          - {from: a, to: "{{Detour}}m", capacity: 1000}
          - {from: "{{Detour}}m", to: b, capacity: 1000}
        """;

    [Fact]
    public async Task An_admin_signs_in_cuts_a_link_and_sees_traffic_move_and_names_stay_text()
    {
        // A round of the period that fell due with the cut would move the traffic, and be shown as the cause.
        await using var system = await LiveSystem.StartAsync(
            Triangle, $"service,class,source,destination,rate\n{Script},elastic,a,b,600", adminToken: SecuredServer.Admin,
            adjust: control => (control.Period, control.DemandGap) = (Outages.Hour, TimeSpan.Zero));
        await using var tab = await Tab.OpenAsync(system.Server.Urls.First());

        await tab.SignInAsync("not a token");
        await tab.ShowsAsync("#sign-in-fault", "missing, unknown, expired or revoked");
        await tab.SignInAsync(SecuredServer.Admin);
        await tab.ShowsAsync("#summary", "600 Mbps", "3 of 3");
        await tab.ShowsAsync("#services tr", Script, "elastic", "600 Mbps600 Mbps100%");
        await tab.ShowsAsync("#silos tr", "swan", "controller, epoch 1");
        await tab.ShowsAsync("#map line.load2", "a to b: 600 Mbps of 1 Gbps");
        await tab.ShowsAsync("#map line.load0", $"a to {Detour}m: 0 Mbps");
        await tab.ShowsAsync("#charts figure", "elastic600 Mbps of 600 Mbps", "Round ");
        var round = (await tab.TextsAsync("#round")).Single();
        await system.RoundAsync();
        await Eventually.TrueAsync(async () => (await tab.TextsAsync("#round")).Single() != round);

        await tab.Page.ClickAsync("#map [data-name='a>b']");
        await tab.PressAsync("#list .open button", "Cut");
        await tab.ShowsAsync("#map line.down", "a to b: out of service");
        await tab.ShowsAsync("#map line.load2", $"a to {Detour}m: 600 Mbps");
        await system.CarriesAsync($"a>{Detour}m", 600);
        await tab.ShowsAsync("#update", "after a link changed", "1 moved");

        await tab.PressAsync("#services button", Script);
        await tab.PressAsync("#list .row", "a → b");
        await tab.ShowsAsync("#list .route", $"a → {Detour}m → b", "600 Mbps");
        await tab.ShowsAsync("#map .tunnel");
        Assert.Equal(3, (await tab.TextsAsync("#map .site.lit")).Length);

        await tab.PressAsync("#services button", "Surge");
        await tab.ShowsAsync("#services tr", Script, "2.4 Gbps900 Mbps", "full, but for the scratch capacity");
        await tab.PressAsync("#tabs button", "Links");
        await tab.PressAsync("#list .row", "a – b");
        await tab.PressAsync("#list .open button", "Mend");
        await tab.ShowsAsync("#services tr", Script, "2.4 Gbps1.8 Gbps");

        await tab.PressAsync("#list .open button", "Drain…");
        await tab.ShowsAsync("#drain[open]", "Drain link a>b?", "would carry 900 Mbps less, of 1.8 Gbps");
        Assert.Empty(system.Server.Intent.Current.Drains);
        await tab.PressAsync("#drain button.primary", "Drain");
        await tab.ShowsAsync("#list .open", "drained", "Undrain");
        await system.CarriesAsync("a>b", 0);

        Assert.Equal("SwanOrleans", await tab.Page.GetTitleAsync());
        Assert.Single(await tab.TextsAsync("script, img"));
        Assert.DoesNotMatch("NaN|undefined", await tab.Page.EvaluateExpressionAsync<string>("document.querySelector('main').innerHTML"));
        Assert.Single(tab.Requests, request => request.AbsolutePath == "/");
        Assert.DoesNotContain(tab.Requests, request => request.Scheme != "data" && !system.Http.BaseAddress!.IsBaseOf(request));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_link_does_not_run_through_a_site_that_lies_between_its_ends()
    {
        const string InLine = """
            sites: [{name: a, latitude: 0, longitude: 0}, {name: m, latitude: 0, longitude: 10}, {name: b, latitude: 0, longitude: 20}]
            links: [{from: a, to: b, capacity: 1000}, {from: a, to: m, capacity: 1000}]
            """;
        await using var system = await LiveSystem.StartAsync(InLine, "source,destination,rate\na,b,600");
        await using var tab = await Tab.OpenAsync(system.Server.Urls.First());

        await tab.ShowsAsync("#map line", "a to b");

        var places = await PlacesAsync(tab);
        Assert.Equal(places[0][1], places[2][1]);
        Assert.True(Math.Abs(places[1][1] - places[0][1]) > 2 * places[1][2], "The link from a to b touches m.");
    }

    [Fact]
    public async Task The_sign_of_a_cut_keeps_clear_of_a_link_that_crosses_in_the_middle()
    {
        const string Crossing = """
            sites:
              - {name: a, latitude: -10, longitude: -10}
              - {name: b, latitude: 10, longitude: 10}
              - {name: c, latitude: 10, longitude: -10}
              - {name: d, latitude: -10, longitude: 10}
            links: [{from: a, to: b, capacity: 1000}, {from: c, to: d, capacity: 1000}]
            """;
        await using var system = await LiveSystem.StartAsync(Crossing, "source,destination,rate\nc,d,600");
        await using var tab = await Tab.OpenAsync(system.Server.Urls.First());
        await tab.ShowsAsync("#map line.load2", "c to d");

        system.Network.SetLinkUp("a>b", up: false);

        await tab.ShowsAsync("#map .sign");
        Assert.Equal(["a>b"], await tab.Page.EvaluateExpressionAsync<string[]>("""
            [...document.querySelectorAll('#map .target')].filter(link => {
                const { e, f } = document.querySelector('#map .sign').transform.baseVal[0].matrix;
                return link.isPointInStroke(new DOMPoint(e, f));
            }).map(link => link.dataset.name)
            """));
    }

    [Fact]
    public async Task A_first_network_is_drawn_although_the_page_hears_of_its_links_before_its_sites()
    {
        await using var server = await SecuredServer.StartAsync(new() { Security = new() { AdminToken = SecuredServer.Admin } });
        await using var tab = await Tab.OpenAsync(server.Server.Urls.First());
        await tab.SignInAsync(SecuredServer.Admin);
        await tab.ShowsAsync("#map text", "There is no network yet");

        await server.ReadAsync(SecuredServer.Admin, "PUT", "network", LiveSystem.OneLink);

        await tab.ShowsAsync("#map line", "a to b");
    }

    [Fact]
    public async Task A_viewer_finds_a_way_round_200_sites_without_coordinates_until_the_token_is_revoked()
    {
        await using var server = await SecuredServer.StartAsync(new() { Security = new() { AdminToken = SecuredServer.Admin } });
        var (sites, chance) = (Enumerable.Range(0, 200).ToList(), new Random(10));
        var links = sites.Select(site => (site, to: (site + 1) % 200))
            .Concat(sites[..150].Select(site => (site, to: site + chance.Next(2, 40))));
        await server.ReadAsync(SecuredServer.Admin, "PUT", "network", JsonSerializer.Serialize(new
        {
            sites = sites.Select(site => new { name = $"s{site}" }),
            links = links.Select(link => new { from = $"s{link.site}", to = $"s{link.to}", capacity = 1000 }),
        }));
        var (id, token) = await server.MakeTokenAsync("viewer");
        await using var tab = await Tab.OpenAsync(server.Server.Urls.First());

        await tab.SignInAsync(token);
        await tab.ShowsAsync("#list", "100 of 350");
        await Eventually.TrueAsync(async () => (await tab.TextsAsync("#map .site")).Length == 200);
        var places = await PlacesAsync(tab);
        Assert.All(places, (one, at) => Assert.All(places[..at], other =>
            Assert.True(double.Hypot(one[0] - other[0], one[1] - other[1]) > one[2] + other[2], "Two sites touch.")));

        await tab.Page.Keyboard.TypeAsync("/s199>s0");
        await Eventually.TrueAsync(async () => await tab.TextsAsync("#list .label") is ["s199 – s0"]);
        await tab.Page.Keyboard.PressAsync("Tab");
        await tab.Page.Keyboard.PressAsync("Enter");
        await tab.ShowsAsync("#map .name", "s199");
        await tab.ShowsAsync("#list .open", "cable s199>s0");
        Assert.Equal(["Flows on it"], await tab.TextsAsync("#list .details button"));

        const string Background = "getComputedStyle(document.body).backgroundColor";
        await tab.Page.SelectAsync("#theme", "light");
        var light = await tab.Page.EvaluateExpressionAsync<string>(Background);
        await tab.Page.SelectAsync("#theme", "dark");
        Assert.NotEqual(light, await tab.Page.EvaluateExpressionAsync<string>(Background));

        await server.SendAsync(SecuredServer.Admin, "DELETE", $"tokens/{id}");
        await tab.ShowsAsync("#sign-in:not([hidden])", "revoked");
        await tab.LacksAsync("#map .site");
    }

    /// <summary>Each site's x, y and radius.</summary>
    private static Task<double[][]> PlacesAsync(Tab tab) => tab.Page.EvaluateExpressionAsync<double[][]>(
        "[...document.querySelectorAll('#map .site')].map(site => ['cx', 'cy', 'r'].map(key => +site.getAttribute(key)))");
}
