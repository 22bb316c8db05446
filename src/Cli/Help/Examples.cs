namespace SwanOrleans.Cli.Help;

/// <summary>What each command's help ends with. A test sees that every command has some, and that each parses.</summary>
internal static class Examples
{
    public static IReadOnlyDictionary<string, string[]> ByCommand { get; } = new Dictionary<string, string[]>
    {
        ["swan"] = ["swan up", "swan status", "swan plan network.yaml demands.csv"],

        ["swan up"] = ["swan up", "swan up network.yaml demands.csv --mix 10/30/60", "swan up --data state --period 2s --for 30s"],
        ["swan serve"] = ["swan serve --data state", "swan serve --name one --urls http://127.0.0.1:5481 --period 1m"],
        ["swan emulate"] = ["swan emulate network.yaml demands.csv --put --controller tcp:127.0.0.1:6653 --api http://127.0.0.1:5480"],
        ["swan lab"] = ["sudo swan lab network.yaml --put"],
        ["swan agent"] = ["sudo swan agent --controller http://127.0.0.1:5480 --site ams --interface eth0 --service backups=port:5201"],

        ["swan status"] = ["swan status", "swan status --server https://swan.example.net --token-file token --ca ca.crt"],
        ["swan apply"] = ["swan apply network.yaml --dry-run", "swan apply links.csv --capacity 100G", "swan apply services.yaml"],
        ["swan services"] = ["swan services", "swan services set backups --class background", "swan services remove backups"],
        ["swan services list"] = ["swan services list", "swan services list --json"],
        ["swan services set"] =
            ["swan services set backups --class background --prefix 10.1.8.0/24", "swan services set backups --weight 2"],
        ["swan services remove"] = ["swan services remove backups"],
        ["swan tokens"] = ["swan tokens", "swan tokens create ann --role admin > ann.token", "swan tokens revoke 3f9c2a7b1d4e8f60"],
        ["swan tokens list"] = ["swan tokens list", "swan tokens list --json"],
        ["swan tokens create"] =
            ["swan tokens create grafana --role viewer", "swan tokens create 'backup hosts' --role host --service backups > token"],
        ["swan tokens revoke"] = ["swan tokens revoke 3f9c2a7b1d4e8f60"],
        ["swan drain"] = ["swan drain 'ams>nyc' --dry-run", "swan drain 'ams>nyc' --wait", "swan drain nyc-1", "swan drain"],
        ["swan undrain"] = ["swan undrain 'ams>nyc'", "swan undrain nyc-1"],
        ["swan pause"] = ["swan pause --reason 'switch upgrades until 14:00'"],
        ["swan resume"] = ["swan resume"],
        ["swan events"] =
            ["swan events --follow", "swan events --kind change --by ann --since 24h", "swan events --service backups --json"],
        ["swan export"] = ["swan export -o intent.yaml", "swan export --json"],
        ["swan import"] = ["swan import intent.yaml --dry-run", "swan import intent.yaml"],

        ["swan check"] = ["swan check network.yaml", "swan check Geant2012.graphml links.csv --json"],
        ["swan plan"] =
        [
            "swan plan network.yaml demands.csv --mix 10/30/60",
            "swan plan network.yaml demands.csv --fail 'ams>nyc'",
            "swan plan network.yaml demands.csv --json > plan.json",
        ],
        ["swan whatif"] = ["swan whatif network.yaml demands.csv", "swan whatif network.yaml demands.csv --only 'ams>nyc'"],
        ["swan update"] =
            ["swan update before.json after.json", "swan update before.json after.json --method dynamic --json > update.json"],
        ["swan verify"] = ["swan verify plan.json", "swan verify before.json after.json update.json"],
        ["swan simulate"] = ["swan simulate network.yaml demands.csv --mix 15/25/60 --report report.html"],
        ["swan convert"] = ["swan convert Geant2012.gml --capacity 100G -o geant.yaml", "swan convert network.yaml --to dot"],
        ["swan generate"] = ["swan generate scale-free --switches 30 -o network.yaml", "swan generate traffic network.yaml -o day.csv"],
        ["swan generate fat-tree"] = ["swan generate fat-tree --pods 8 -o tree.yaml"],
        ["swan generate scale-free"] = ["swan generate scale-free --switches 100 --seed 7 -o network.yaml"],
        ["swan generate traffic"] = ["swan generate traffic network.yaml -o day.csv"],
    };
}
