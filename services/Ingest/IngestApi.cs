using Grpc.Core;
using Patrol.Hosting;
using Patrol.Ingest.Hotspots;
using Patrol.Ingest.Reading;
using Patrol.Ingest.Rosters;
using Patrol.Storage;

namespace Patrol.Ingest;

internal sealed class IngestApi(FileSource files) : IngestService.IngestServiceBase
{
    private const int IncidentsPerMessage = 20_000;

    public override Task<ReadIncidentsResponse> ReadIncidents(
        ReadIncidentsRequest request,
        ServerCallContext context
    ) =>
        Task.FromResult(
            request.Upload is { } upload
                ? ReadUpload(new MemoryStream(upload.Content.ToByteArray()), request, context)
                : IncidentFiles.Read(files, request, context.CancellationToken)
        );

    public override async Task StreamIncidents(
        IAsyncStreamReader<ReadIncidentsRequest> requestStream,
        IServerStreamWriter<ReadIncidentsResponse> responseStream,
        ServerCallContext context
    )
    {
        var (first, all) = await requestStream.PeekAsync(context.CancellationToken);
        await using var content = await TemporaryFile.OfAsync(all.Select(request => request.Upload));
        var read = ReadUpload(content, first, context);
        await responseStream.WriteAsync(new() { Summaries = { read.Summaries } });
        await responseStream.WriteAllAsync(
            read.Incidents.All()
                .Chunk(IncidentsPerMessage)
                .Select(rows => new ReadIncidentsResponse { Incidents = Incidents.Of(rows) })
        );
    }

    public override Task<DraftProblemResponse> DraftProblem(DraftProblemRequest request, ServerCallContext context) =>
        Task.FromResult(ProblemDraft.Make(request, context.CancellationToken));

    public override Task<ReadRosterResponse> ReadRoster(ReadRosterRequest request, ServerCallContext context) =>
        Task.FromResult(RosterFile.Read(files, request));

    private static ReadIncidentsResponse ReadUpload(
        Stream content,
        ReadIncidentsRequest request,
        ServerCallContext context
    ) =>
        IncidentFiles.Read(
            new FileSource(_ => content),
            new()
            {
                Files = { (request.Upload ?? new Upload()).ShownName },
                Options = request.Options,
                Extent = request.Extent,
                BeforeTime = request.BeforeTime,
            },
            context.CancellationToken
        );
}
