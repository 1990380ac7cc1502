using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace Do.Hosting.Tests;

/// <summary>The warnings and errors that a host has logged.</summary>
internal sealed class Logs : ConcurrentQueue<(string Message, Exception? Error)>, ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            Enqueue((formatter(state, exception), exception));
        }
    }

    public void Dispose()
    {
    }
}
