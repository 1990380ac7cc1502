using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Do.Benchmarks;

/// <summary>One kept-alive connection on loopback. It is a bare socket, because the client shares its cores with the server.</summary>
internal sealed class LoadClient : IDisposable
{
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly byte[] _buffer = new byte[1024];

    public LoadClient(int port) => _socket.Connect(IPAddress.Loopback, port);

    /// <summary>Sends one request after another for a time, checks each answer, and returns how many there were.</summary>
    public async Task<int> RepeatAsync(string path, string body, TimeSpan time)
    {
        var request = Encoding.ASCII.GetBytes($"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n");
        var ending = Encoding.ASCII.GetBytes($"\r\n\r\n{body}");
        var answers = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < time; answers++)
        {
            await _socket.SendAsync(request.AsMemory());
            for (var length = 0; !_buffer.AsSpan(0, length).EndsWith(ending);)
            {
                var read = await _socket.ReceiveAsync(_buffer.AsMemory(length));
                length += read;
                if (read == 0 || !_buffer.AsSpan().StartsWith("HTTP/1.1 200"u8))
                {
                    throw new InvalidOperationException($"{path} answered: {Encoding.ASCII.GetString(_buffer, 0, length)}");
                }
            }
        }

        return answers;
    }

    public void Dispose() => _socket.Dispose();
}
