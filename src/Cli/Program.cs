using SwanOrleans.Cli;

return await SwanCommand.RunAsync(args, Terminal.OfProcess());
