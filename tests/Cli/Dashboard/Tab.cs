using System.Collections.Concurrent;
using PuppeteerSharp;

namespace SwanOrleans.Cli.Tests.Dashboard;

/// <summary>The dashboard in headless Chromium, worked with a real mouse and keyboard.</summary>
internal sealed class Tab(IBrowser browser, IPage page) : IAsyncDisposable
{
    private const string TextsScript = "selector => [...document.querySelectorAll(selector)].map(found => found.textContent)";

    public IPage Page => page;

    /// <summary>Exceptions of the page's script, and what its content security policy refused.</summary>
    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<Uri> Requests { get; } = [];

    public static async Task<Tab> OpenAsync(string url)
    {
        var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Chromium.Find(),

            // The launcher joins its arguments with spaces.
            Args = [.. Chromium.Flags.Select(flag => $"\"{flag}\"")],
            DefaultViewport = new() { Width = 1440, Height = 900 },
            Timeout = 120_000,
        });
        var tab = new Tab(browser, await browser.NewPageAsync());
        tab.Page.PageError += (_, error) => tab.Errors.Enqueue(error.Message);
        tab.Page.Request += (_, sent) => tab.Requests.Enqueue(new(sent.Request.Url));
        tab.Page.Console += (_, line) =>
        {
            if (line.Message.Text.Contains("Content Security Policy", StringComparison.Ordinal))
            {
                tab.Errors.Enqueue(line.Message.Text);
            }
        };
        await tab.Page.GoToAsync(url, timeout: 120_000);
        return tab;
    }

    public Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(TextsScript, selector);

    /// <summary>Waits until one such element has all of these texts.</summary>
    public Task ShowsAsync(string selector, params string[] texts) => Eventually.TrueAsync(
        async () =>
        {
            Assert.Empty(Errors);
            return (await TextsAsync(selector)).Any(shown => texts.All(text => shown.Contains(text, StringComparison.Ordinal)));
        },
        $"{selector} shows {string.Join(" and ", texts)}");

    public Task LacksAsync(string selector) => Eventually.TrueAsync(async () => await TextsAsync(selector) is [], $"no {selector}");

    /// <summary>By the keyboard, which unlike the mouse does not miss a button that live figures have just moved.</summary>
    public async Task PressAsync(string selector, string text)
    {
        const string Focus = """
            (selector, text) => {
                const found = [...document.querySelectorAll(selector)].find(one => one.textContent.includes(text));
                found?.focus();
                return found === document.activeElement;
            }
            """;
        await Eventually.TrueAsync(() => page.EvaluateFunctionAsync<bool>(Focus, selector, text), $"{selector} with {text}");
        await page.Keyboard.PressAsync("Enter");
    }

    public async Task SignInAsync(string token)
    {
        await ShowsAsync("#sign-in:not([hidden])");
        await page.Keyboard.TypeAsync(token);
        await page.Keyboard.PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(await page.EvaluateExpressionAsync<string>("document.body.innerText"));
        await browser.DisposeAsync();
    }
}
