namespace Patrol.Cli;

internal enum ExitCode
{
    Done = 0,
    Failed = 1,

    /// <summary>Also a plan that fails its check.</summary>
    BadInput = 2,
    Infeasible = 3,
}
