namespace SwanOrleans.Formats;

/// <summary>SNDlib's native format: sections in round brackets, each a run of records.</summary>
internal sealed class SndlibNativeReader
{
    private const string NodeShape = "ID ( LONGITUDE LATITUDE )";
    private const string LinkShape = "ID ( SOURCE TARGET ) CAPACITY COST ROUTING_COST SETUP_COST ( MODULE_CAPACITY MODULE_COST ... )";
    private const string DemandShape = "ID ( SOURCE TARGET ) ROUTING_UNIT VALUE MAX_PATH_LENGTH";
    private const int MostModules = 1000;

    private static readonly string[] Sections = ["META", "NODES", "LINKS", "DEMANDS", "ADMISSIBLE_PATHS"];

    private readonly Scanner _scanner;
    private readonly SndlibContent _content;
    private readonly Findings _findings;
    private string _shape = "";

    private SndlibNativeReader(string text, Findings findings) =>
        (_scanner, _content, _findings) = (new Scanner(text, '(', ')'), new SndlibContent(findings), findings);

    public static ForeignFile Read(string text, Findings findings)
    {
        var reader = new SndlibNativeReader(text, findings);
        reader.ReadHeader();
        while (reader._scanner.Peek() is not null)
        {
            reader.ReadSection();
        }

        return reader._content.Finish();
    }

    private void ReadHeader()
    {
        if (_scanner.Peek() == '?' && _scanner.RestOfLine() is var header
            && header.Contains("type", StringComparison.OrdinalIgnoreCase)
            && !header.Contains("network", StringComparison.OrdinalIgnoreCase))
        {
            throw _findings.Fatal(_scanner.Line, $"{Printable.Quote(header)} is not read; give an SNDlib file of the type network");
        }
    }

    private void ReadSection()
    {
        _shape = "SECTION ( ... )";
        var (line, name) = (_scanner.Line, Word().ToUpperInvariant());
        (_shape, Action read) = name switch
        {
            "META" => ("KEY = VALUE", ReadMeta),
            "NODES" => (NodeShape, ReadNode),
            "LINKS" => (LinkShape, ReadLink),
            "DEMANDS" => (DemandShape, ReadDemand),
            "ADMISSIBLE_PATHS" => ("DEMAND ( PATH ( LINK ... ) ... )", (Action)SkipPaths),
            _ => throw _findings.Fatal(line, Spelling.Unknown("section", name, Sections, $"write one of {string.Join(", ", Sections)}")),
        };
        Take('(');
        if (name == "META" && ReadsWholeMeta(_scanner.RestOfLine()))
        {
            return;
        }

        while (!_scanner.TryTake(')'))
        {
            if (_scanner.Peek() is null)
            {
                throw _findings.Fatal(line, $"the section {name} is never closed; add the ')', or get the whole file");
            }

            read();
        }
    }

    // Its values are free text with brackets of their own, so the section is read by lines.
    private void ReadMeta() => AddMeta(_scanner.RestOfLine());

    private bool ReadsWholeMeta(string firstLine)
    {
        var isWhole = firstLine is not ['#', ..] && firstLine.AsSpan().Count(')') > firstLine.AsSpan().Count('(');
        AddMeta(isWhole ? firstLine[..firstLine.LastIndexOf(')')] : firstLine);
        return isWhole;
    }

    private void AddMeta(string line)
    {
        if (line.Split('#', 2)[0].Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
        {
            _content.AddMeta(key, new ScalarNode(_scanner.Line, value));
        }
    }

    private void ReadNode()
    {
        var (line, id) = (_scanner.Line, Word());
        ScalarNode? x = null, y = null;
        if (_scanner.TryTake('(') && !_scanner.TryTake(')'))
        {
            (x, y) = (Value(), Value());
            Take(')');
        }

        _content.AddNode(line, id, x, y);
    }

    private void ReadLink()
    {
        var (line, source, target) = ReadEnds();
        var (installed, _, _, _) = (Value(), Word(), Word(), Word());
        var modules = new List<ScalarNode>();
        Take('(');
        while (!_scanner.TryTake(')'))
        {
            modules.Add(modules.Count < MostModules ? Value() : throw Unexpected());
            Word();
        }

        _content.AddLink(line, source, target, installed, modules);
    }

    private void ReadDemand()
    {
        var (line, source, target) = ReadEnds();
        var (_, value, mostHops) = (Word(), Value(), Word());
        var isLimited = !mostHops.Equals("UNLIMITED", StringComparison.OrdinalIgnoreCase);
        if (isLimited && !Units.TryParseNumber(mostHops, out _))
        {
            throw _findings.Fatal(line, $"found {Printable.Quote(mostHops)} where a number or UNLIMITED belongs; write {_shape}");
        }

        _content.RestrictsPaths |= isLimited;
        _content.AddDemand(line, source, target, value);
    }

    private void SkipPaths()
    {
        Word();
        Take('(');
        for (var depth = 1; depth > 0;)
        {
            depth += _scanner.TryTake('(') ? 1 : _scanner.TryTake(')') ? -1 : _scanner.Word() is null ? throw Unexpected() : 0;
            _content.RestrictsPaths |= depth > 1;
        }
    }

    private (int Line, string Source, string Target) ReadEnds()
    {
        var (line, _) = (_scanner.Line, Word());
        Take('(');
        var (source, target) = (Word(), Word());
        Take(')');
        return (line, source, target);
    }

    private string Word() => _scanner.Word() ?? throw Unexpected();

    private ScalarNode Value()
    {
        var text = Word();
        return new ScalarNode(_scanner.Line, text);
    }

    private void Take(char bracket)
    {
        if (!_scanner.TryTake(bracket))
        {
            throw Unexpected();
        }
    }

    private InputException Unexpected() => _findings.Fatal(_scanner.Line, $"not valid SNDlib: found {_scanner.Describe()}; write {_shape}");
}
