namespace SwanOrleans.Silo.Api;

/// <summary>A name in a route. The server decodes every escape in a path but that of the slash, which a name may hold too.</summary>
internal readonly record struct RouteName(string Text)
{
    public static bool TryParse(string segment, out RouteName name)
    {
        name = new RouteName(segment.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase));
        return true;
    }
}
