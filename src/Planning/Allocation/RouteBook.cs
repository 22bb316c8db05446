using System.Runtime.InteropServices;
using SwanOrleans.Model;
using SwanOrleans.Planning.Paths;

namespace SwanOrleans.Planning.Allocation;

/// <summary>Names a path only when it is asked for, and once for all classes, since most paths never carry traffic.</summary>
internal sealed class RouteBook(PathSet paths, Func<Route, bool>? isForbidden)
{
    private readonly Dictionary<int, Route?> _routes = new(paths.Flows.Length);
    private readonly bool?[] _forbidden = new bool?[isForbidden is null ? 0 : paths.Count];

    public Route RouteOf(int path, string sourceSite) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_routes, path, out _) ??= paths.RouteOf(path, sourceSite);

    /// <summary>Takes a path's name from an earlier plan, which saves making it again.</summary>
    public void Remember(int path, Route route) => _routes.TryAdd(path, route);

    public bool IsAllowed(int path, string sourceSite) =>
        isForbidden is null || !(_forbidden[path] ??= isForbidden(paths.RouteOf(path, sourceSite)));
}
