using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace SwanOrleans.Manual.Tests.Pages;

/// <summary>A Markdown file of the manual, read as GitHub reads it.</summary>
internal sealed partial class Page(string name, string text)
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument _document = Markdown.Parse(text, Pipeline);

    /// <summary>The README, the pages of <c>docs/</c> and the packages' readmes.</summary>
    public static ImmutableArray<Page> All { get; } =
    [
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "src"), "README.md", SearchOption.AllDirectories))
            .Append(Path.Combine(Repository.Root, "README.md"))
            .Order(StringComparer.Ordinal)
            .Select(Read),
    ];

    /// <summary>The path from the root of the checkout.</summary>
    public string Name => name;

    public IEnumerable<Example> Examples => _document.Descendants<FencedCodeBlock>().Select(block =>
        new Example($"{name}:{block.Line + 1}", block.Info ?? "", block.Lines.ToString(), [.. CommentsBefore(block)]));

    public IEnumerable<string> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id!);

    /// <summary>Where its links and images lead, those written in HTML included.</summary>
    public IEnumerable<string> Links => _document.Descendants().SelectMany(node => node switch
    {
        LinkInline link => [link.Url ?? ""],
        HtmlInline html => Targets(html.Tag),
        HtmlBlock html => Targets(html.Lines.ToString()),
        _ => [],
    });

    public static Page Read(string path) => new(Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'), File.ReadAllText(path));

    public static Page Named(string name) => All.Single(page => page.Name == name);

    public static TheoryData<string> Having(Func<Example, bool> example) =>
        [.. All.Where(page => page.Examples.Any(example)).Select(page => page.Name)];

    private static IEnumerable<string> CommentsBefore(Block block) => block.Parent!
        .TakeWhile(sibling => sibling != block)
        .Reverse()
        .TakeWhile(sibling => sibling is HtmlBlock { Type: HtmlBlockType.Comment })
        .Select(comment => ((HtmlBlock)comment).Lines.ToString().Trim()["<!--".Length..^"-->".Length].Trim());

    private static IEnumerable<string> Targets(string html) => Target().Matches(html).Select(match => match.Groups[1].Value);

    [GeneratedRegex("""\b(?:href|src|srcset)="([^"]*)(?=")""")]
    private static partial Regex Target();
}
