using Patrol.Dispatch.Planning;
using Patrol.Hosting;
using Patrol.Ingest;
using Patrol.Network;
using Patrol.Reporting;
using Patrol.Solver;
using Patrol.Storage;

namespace Patrol.Cli;

/// <summary>The services in this process, with no port, reading this machine's files.</summary>
internal static class LocalServices
{
    public static ServiceClients Start() =>
        new(
            new InProcessChannel()
                .Serve(IngestService.BindService, new IngestApi(FileSource.Disk))
                .Serve(NetworkService.BindService, new NetworkApi(FileSource.Disk))
                .Serve(SolverService.BindService, new SolverApi())
                .Serve(ReportingService.BindService, new ReportingApi())
        );
}
