using SwanOrleans.Manual.Tests.Pages;

namespace SwanOrleans.Manual.Tests;

public sealed class LinkTests
{
    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = Page.All.SelectMany(page => page.Links, (page, link) => (Page: page.Name, Link: link))
            .Where(found => !found.Link.Contains("://", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, found => Assert.True(Resolves(found.Page, found.Link), "It leads nowhere."));
    }

    private static bool Resolves(string page, string link)
    {
        var parts = Uri.UnescapeDataString(link).Split('#', 2);
        var path = Path.Combine(Repository.Root, parts[0] is "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]));
        return Path.Exists(path) && (parts is not [_, var anchor] || Page.Read(path).Anchors.Contains(anchor));
    }
}
