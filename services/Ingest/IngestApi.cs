using Grpc.Core;
using Patrol.Ingest.Hotspots;
using Patrol.Ingest.Reading;
using Patrol.Storage;

namespace Patrol.Ingest;

internal sealed class IngestApi(FileSource files) : IngestService.IngestServiceBase
{
    public override Task<ReadIncidentsResponse> ReadIncidents(
        ReadIncidentsRequest request,
        ServerCallContext context
    ) => Task.FromResult(IncidentFiles.Read(files, request, context.CancellationToken));

    public override Task<DraftCoverageResponse> DraftCoverage(
        DraftCoverageRequest request,
        ServerCallContext context
    ) => Task.FromResult(CoverageDraft.Make(request, context.CancellationToken));
}
