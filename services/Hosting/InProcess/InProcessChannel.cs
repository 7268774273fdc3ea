using Grpc.Core;

namespace Patrol.Hosting;

/// <summary>
/// Lets generated gRPC clients call services in the same process. Messages pass by reference, so a large array costs
/// no copy, and neither side may change a message that it has sent or received.
/// </summary>
internal sealed class InProcessChannel : CallInvoker
{
    private readonly Dictionary<string, Delegate?> handlers = [];

    /// <summary>Adds a service, given its generated <c>BindService</c> method.</summary>
    public InProcessChannel Serve<TService>(Action<ServiceBinderBase, TService> bind, TService service)
    {
        bind(new Binder(handlers), service);
        return this;
    }

    public override TResponse BlockingUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    ) => AsyncUnaryCall(method, host, options, request).GetAwaiter().GetResult();

    public override AsyncUnaryCall<TResponse> AsyncUnaryCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    )
    {
        var handler = Handler<UnaryServerMethod<TRequest, TResponse>>(method);
        var call = new InProcessCall(method.FullName, options);
        var response = call.Run(() => handler(request, call));
        return new(response, Task.FromResult(Metadata.Empty), () => call.Status, () => Metadata.Empty, call.Cancel);
    }

    public override AsyncServerStreamingCall<TResponse> AsyncServerStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options,
        TRequest request
    )
    {
        var handler = Handler<ServerStreamingServerMethod<TRequest, TResponse>>(method);
        var call = new InProcessCall(method.FullName, options);
        var responses = new Pipe<TResponse>(call.CancellationToken);
        var running = call.Run(() => handler(request, responses, call));
        return new(
            responses.EndingWith(running),
            Task.FromResult(Metadata.Empty),
            () => call.Status,
            () => Metadata.Empty,
            call.Cancel
        );
    }

    public override AsyncDuplexStreamingCall<TRequest, TResponse> AsyncDuplexStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    )
    {
        var handler = Handler<DuplexStreamingServerMethod<TRequest, TResponse>>(method);
        var call = new InProcessCall(method.FullName, options);
        var (requests, responses) = (
            new Pipe<TRequest>(call.CancellationToken),
            new Pipe<TResponse>(call.CancellationToken)
        );
        var running = call.Run(() => handler(requests, responses, call));
        return new(
            requests.EndingWith(running),
            responses.EndingWith(running),
            Task.FromResult(Metadata.Empty),
            () => call.Status,
            () => Metadata.Empty,
            call.Cancel
        );
    }

    public override AsyncClientStreamingCall<TRequest, TResponse> AsyncClientStreamingCall<TRequest, TResponse>(
        Method<TRequest, TResponse> method,
        string? host,
        CallOptions options
    ) => throw NotServed(method);

    private static RpcException NotServed(IMethod method) =>
        new(new Status(StatusCode.Unimplemented, $"{method.FullName} is not served in this process."));

    private THandler Handler<THandler>(IMethod method)
        where THandler : Delegate => handlers.GetValueOrDefault(method.FullName) as THandler ?? throw NotServed(method);

    private sealed class Binder(Dictionary<string, Delegate?> handlers) : ServiceBinderBase
    {
        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            UnaryServerMethod<TRequest, TResponse>? handler
        ) => handlers.Add(method.FullName, handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            ServerStreamingServerMethod<TRequest, TResponse>? handler
        ) => handlers.Add(method.FullName, handler);

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method,
            DuplexStreamingServerMethod<TRequest, TResponse>? handler
        ) => handlers.Add(method.FullName, handler);
    }
}
