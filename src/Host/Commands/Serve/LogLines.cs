using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;

namespace StreamEcg.Host.Commands.Serve;

/// <summary>One line for each entry of the server's log, with a stack trace only for an error.</summary>
internal sealed class LogLines(TimeProvider time) : ConsoleFormatter(FormatName)
{
    public const string FormatName = "streamecg";

    public override void Write<TState>(in LogEntry<TState> logEntry, IExternalScopeProvider? scopeProvider, TextWriter textWriter)
    {
        var level = logEntry.LogLevel switch
        {
            >= LogLevel.Error => "error",
            LogLevel.Warning => "warning",
            _ => "info",
        };

        var message = TerminalText.Printable(logEntry.Formatter(logEntry.State, null).ReplaceLineEndings(" "));
        textWriter.WriteLine(FormattableString.Invariant($"{time.GetUtcNow():yyyy-MM-dd HH:mm:ss}Z {level}: {message}"));
        if (logEntry is { LogLevel: >= LogLevel.Error, Exception: { } exception })
        {
            textWriter.WriteLine(exception);
        }
    }
}
