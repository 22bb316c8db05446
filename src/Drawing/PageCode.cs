using System.Reflection;
using System.Security.Cryptography;
using System.Text;

namespace SwanOrleans.Drawing;

/// <summary>The script and the style of a page that loads nothing: the drawing code, and then the page's own.</summary>
public sealed class PageCode
{
    private static readonly string[] Shared = ["elements.js", "scales.js", "plot.js", "layout.js", "map.js", "drawing.css"];

    /// <param name="owner">It has the page's own files as resources.</param>
    /// <param name="files">Those that end in .js run in this order.</param>
    public PageCode(Assembly owner, params string[] files)
    {
        var texts = Shared.Select(name => (Name: name, Text: Read(typeof(PageCode).Assembly, name)))
            .Concat(files.Select(name => (Name: name, Text: Read(owner, name))))
            .ToLookup(file => Path.GetExtension(file.Name), file => file.Text);
        (Script, Style) = (string.Concat(texts[".js"]), string.Concat(texts[".css"]));
    }

    public string Script { get; }

    public string Style { get; }

    /// <summary>A content security policy that allows this script and this style, and nothing else.</summary>
    public string Policy => $"default-src 'none'; script-src {Hash(Script)}; style-src {Hash(Style)}";

    /// <summary>A browser hashes a script with its lines ended by LF, however the file ends them.</summary>
    public static string Read(Assembly owner, string name)
    {
        using var reader = new StreamReader(owner.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name));
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string source) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(source)))}'";
}
