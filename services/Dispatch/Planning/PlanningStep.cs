namespace Patrol.Dispatch.Planning;

/// <summary>Something that the pipeline has finished, for whoever shows progress.</summary>
internal abstract record PlanningStep;

internal sealed record MapRead(DescribeMapResponse Map) : PlanningStep;

internal sealed record IncidentsRead(IList<FileSummary> Files) : PlanningStep;

/// <summary>No station was given, so the pipeline took this one.</summary>
internal sealed record StationChosen(Location Station) : PlanningStep;

internal sealed record HotspotsFound(DraftProblemResponse Draft) : PlanningStep;

/// <summary>The problem now has a matrix in place of its road map.</summary>
internal sealed record TravelResolved(Problem Problem) : PlanningStep;
