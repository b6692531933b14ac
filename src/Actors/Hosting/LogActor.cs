using Akka.Actor;
using Akka.Event;
using Microsoft.Extensions.Logging;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace StreamEcg.Actors.Hosting;

/// <summary>
/// Passes Akka's log on to the host's, under the name of the class that wrote each entry. Akka.Hosting's own logger uses one
/// name for all, so the library's chatter could not be told from the ward's news.
/// </summary>
internal sealed class LogActor : ReceiveActor
{
    public LogActor(ILoggerFactory loggers) => Receive<LogEvent>(entry =>
    {
        var level = entry switch
        {
            Error => LogLevel.Error,
            Warning => LogLevel.Warning,
            Info => LogLevel.Information,
            _ => LogLevel.Debug,
        };
        var logger = loggers.CreateLogger(entry.LogClass);
        if (logger.IsEnabled(level))
        {
            logger.Log(level, default, entry.Message, entry.Cause, static (message, _) => $"{message}");
        }
    });
}
