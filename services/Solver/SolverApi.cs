using Grpc.Core;

namespace Patrol.Solver;

internal sealed class SolverApi : SolverService.SolverServiceBase
{
    public override Task<Plan> Solve(SolveRequest request, ServerCallContext context) =>
        Task.FromResult(ProblemSolver.Solve(request, context.CancellationToken));

    public override Task<Verdict> CheckPlan(CheckPlanRequest request, ServerCallContext context) =>
        Task.FromResult(ProblemSolver.Check(request.Problem, request.Plan ?? new Plan()));
}
