using Grpc.Core;
using Patrol.Reporting.Schedules;

namespace Patrol.Reporting;

internal sealed class ReportingApi : ReportingService.ReportingServiceBase
{
    public override Task<Measures> MeasurePlan(MeasurePlanRequest request, ServerCallContext context) =>
        Task.FromResult(Measuring.Of(new Schedule(request.Problem, request.Plan, new Backdrop())));

    public override Task<RenderReportResponse> RenderReport(RenderReportRequest request, ServerCallContext context) =>
        Task.FromResult(
            ReportFiles.Of(new Schedule(request.Problem, request.Plan, request.Backdrop ?? new Backdrop()))
        );
}
