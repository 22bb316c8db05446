namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Strongly connected components, by Tarjan's algorithm with a stack of its own.</summary>
internal static class Components
{
    /// <returns>Each node's component. An edge never leads to a higher number, so component 0 is a sink.</returns>
    public static int[] Of(IReadOnlyList<List<int>> children)
    {
        var (order, low, nextChild) = (new int[children.Count], new int[children.Count], new int[children.Count]);
        var component = new int[children.Count];
        Array.Fill(component, -1);
        var (open, path) = (new Stack<int>(), new Stack<int>());
        var (visited, found) = (0, 0);
        for (var root = 0; root < children.Count; root++)
        {
            if (order[root] == 0)
            {
                Enter(root);
            }

            while (path.TryPeek(out var node))
            {
                if (nextChild[node] == children[node].Count)
                {
                    Leave(node);
                }
                else if (children[node][nextChild[node]++] is var child && order[child] == 0)
                {
                    Enter(child);
                }
                else if (component[child] < 0)
                {
                    low[node] = Math.Min(low[node], order[child]);
                }
            }
        }

        return component;

        void Enter(int node)
        {
            order[node] = low[node] = ++visited;
            open.Push(node);
            path.Push(node);
        }

        void Leave(int node)
        {
            path.Pop();
            if (low[node] < order[node])
            {
                low[path.Peek()] = Math.Min(low[path.Peek()], low[node]);
                return;
            }

            while (component[node] < 0)
            {
                component[open.Pop()] = found;
            }

            found++;
        }
    }
}
