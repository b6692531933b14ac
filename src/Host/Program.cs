using StreamEcg.Host;
using StreamEcg.Host.Commands;

return await CommandLine.RunAsync(AllCommands.Create(), args);
