using Grpc.Core;

namespace Patrol.Dispatch.Planning;

/// <summary>The four services that planning calls, wherever they run.</summary>
internal sealed class ServiceClients(CallInvoker channel)
{
    public IngestService.IngestServiceClient Ingest { get; } = new(channel);

    public NetworkService.NetworkServiceClient Network { get; } = new(channel);

    public SolverService.SolverServiceClient Solver { get; } = new(channel);

    public ReportingService.ReportingServiceClient Reporting { get; } = new(channel);
}
