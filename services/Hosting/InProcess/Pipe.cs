using System.Threading.Channels;
using Grpc.Core;

namespace Patrol.Hosting;

/// <summary>One direction of an in-process stream. It holds the writer back while the reader is behind.</summary>
internal sealed class Pipe<T>(CancellationToken cancellation)
    : IServerStreamWriter<T>,
        IClientStreamWriter<T>,
        IAsyncStreamReader<T>
{
    private readonly Channel<T> channel = Channel.CreateBounded<T>(4);

    public WriteOptions? WriteOptions { get; set; }

    public T Current { get; private set; } = default!;

    /// <summary>Ends the stream when a call does, with the call's error if it has one.</summary>
    public Pipe<T> EndingWith(Task call)
    {
        call.ContinueWith(ended => channel.Writer.TryComplete(ended.Exception?.InnerException), TaskScheduler.Default);
        return this;
    }

    public Task CompleteAsync() => Task.FromResult(channel.Writer.TryComplete());

    public Task WriteAsync(T message) => WriteAsync(message, cancellation);

    public async Task WriteAsync(T message, CancellationToken cancellationToken)
    {
        while (!channel.Writer.TryWrite(message) && await channel.Writer.WaitToWriteAsync(cancellationToken)) { }
    }

    public async Task<bool> MoveNext(CancellationToken cancellationToken)
    {
        if (!await channel.Reader.WaitToReadAsync(cancellationToken))
        {
            return false;
        }

        Current = await channel.Reader.ReadAsync(cancellationToken);
        return true;
    }
}
