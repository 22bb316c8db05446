using System.Runtime.InteropServices;

namespace SwanOrleans.Emulation;

/// <summary>
/// One table of rules, by tuple space search: a hash table for each mask in use. A look-up costs one probe a mask, however
/// many rules there are.
/// </summary>
internal sealed class FlowTable
{
    private readonly Dictionary<Word, Dictionary<Word, List<FlowRule>>> _byMask = [];

    public int Count { get; private set; }

    /// <summary>Stands for the list of masks, which every look-up depends on.</summary>
    private TablePlace Masks => new(this, default);

    public FlowRule? LookUp(Word header, IPacketListener listener)
    {
        FlowRule? best = null;
        listener.Read(Masks);
        foreach (var (mask, byValue) in _byMask)
        {
            listener.Read(new TablePlace(byValue, header & mask));
            if (byValue.TryGetValue(header & mask, out var rules) && (best is null || rules[0].Entry.Priority > best.Entry.Priority))
            {
                best = rules[0];
            }
        }

        return best;
    }

    public FlowRule? Find(MatchPattern pattern, ushort priority) =>
        _byMask.GetValueOrDefault(pattern.Mask)?.GetValueOrDefault(pattern.Value)?.Find(rule => rule.Entry.Priority == priority);

    /// <summary>The rules that match no packet outside <paramref name="pattern"/>.</summary>
    public IEnumerable<FlowRule> Within(MatchPattern pattern) => _byMask
        .Where(tuple => (tuple.Key & pattern.Mask) == pattern.Mask)
        .SelectMany(tuple => tuple.Key == pattern.Mask
            ? tuple.Value.GetValueOrDefault(pattern.Value) ?? []
            : tuple.Value.Where(slot => (slot.Key & pattern.Mask) == pattern.Value).SelectMany(slot => slot.Value));

    public void Add(FlowRule rule, TableEffect effect)
    {
        if (!_byMask.TryGetValue(rule.Pattern.Mask, out var byValue))
        {
            _byMask[rule.Pattern.Mask] = byValue = [];
            effect.Places.Add(Masks);
        }

        var rules = CollectionsMarshal.GetValueRefOrAddDefault(byValue, rule.Pattern.Value, out _) ??= [];
        rules.Insert(rules.Count(other => other.Entry.Priority > rule.Entry.Priority), rule);
        Count++;
        effect.Places.Add(PlaceOf(rule));
    }

    /// <summary>A mask stays when its last rule goes, or the next such rule would have every flow traced again.</summary>
    public void Remove(FlowRule rule, TableEffect effect)
    {
        var byValue = _byMask[rule.Pattern.Mask];
        var rules = byValue[rule.Pattern.Value];
        rules.Remove(rule);
        if (rules.Count == 0)
        {
            byValue.Remove(rule.Pattern.Value);
        }

        Count--;
        effect.Places.Add(PlaceOf(rule));
        effect.Removed.Add(rule);
    }

    public TablePlace PlaceOf(FlowRule rule) => new(_byMask[rule.Pattern.Mask], rule.Pattern.Value);
}
