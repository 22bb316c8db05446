namespace SwanOrleans.Planning.Updates.Dynamic;

/// <summary>Installs and removes sets of rules. A set takes all its entries at once, so that no two hold half of what each needs.</summary>
internal sealed class RuleWork(Agenda agenda, Outbox outbox)
{
    public static void AddNeed(RuleSet rules, int sign)
    {
        foreach (var (table, entries) in rules.Entries)
        {
            table.MoveNeed += rules.Takers.Count > 0 ? sign * entries : 0;
            table.LateNeed += rules.Takers.Count > 0 ? 0 : sign * entries;
        }
    }

    /// <summary>Installs rules of the new plan, and has the flows that need them looked at again.</summary>
    public void InstallWanted(RuleSet rules)
    {
        AddNeed(rules, -1);
        foreach (var (table, entries) in rules.Entries)
        {
            table.Reserved -= rules.ReservedAt.Remove(table) ? entries : 0;
        }

        Install(rules, () => rules.Takers.ForEach(agenda.Wake));
    }

    /// <summary>An idle tunnel takes only entries that nothing else needs.</summary>
    public void InstallIdle(RuleSet rules)
    {
        if (Array.Find(rules.Entries, claim => claim.Resource.Surplus < 0).Resource is { } table)
        {
            table.Waiting.IdleRules.Add(rules);
        }
        else
        {
            InstallWanted(rules);
        }
    }

    public void Install(RuleSet rules, Action installed)
    {
        Array.ForEach(rules.Entries, claim => claim.Resource.Load += claim.Amount);
        rules.State = RuleState.Installing;
        SendAll(rules, rules.Add, _ => { }, () =>
        {
            rules.State = RuleState.Installed;
            installed();
        });
    }

    /// <summary>A rule's entry is free once that rule has gone, and the entry where a tunnel starts once they all have.</summary>
    public void Remove(RuleSet rules)
    {
        Array.ForEach(rules.Entries, claim => claim.Resource.Releasing++);
        rules.State = RuleState.Removing;
        SendAll(rules, rules.Remove, at => ReleaseWhere(table => table == at), () =>
        {
            rules.State = RuleState.Absent;
            ReleaseWhere(table => !rules.Switches.Contains(table));
        });

        void ReleaseWhere(Func<string, bool> isFreed)
        {
            foreach (var (table, entries) in rules.Entries)
            {
                if (isFreed(table.Name))
                {
                    table.Load -= entries;
                    table.Releasing--;
                    agenda.Ease(table);
                }
            }
        }
    }

    private void SendAll(RuleSet rules, Func<string, Scheduling.Operation> operationAt, Action<string> each, Action all)
    {
        rules.UnderWay = rules.Switches.Length;
        foreach (var name in rules.Switches)
        {
            outbox.Send(operationAt(name), () =>
            {
                each(name);
                if (--rules.UnderWay == 0)
                {
                    all();
                }
            });
        }

        if (rules.Switches.Length == 0)
        {
            all();
        }
    }
}
