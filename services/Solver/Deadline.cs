using System.Diagnostics;

namespace Patrol.Solver;

/// <summary>
/// When a search must give its best so far. It reads the clock itself: a timer's callback would wait for a free thread,
/// and a busy solver leaves none.
/// </summary>
/// <param name="cancellation">Means that nobody wants the answer any more.</param>
internal sealed class Deadline(Func<bool> isLate, CancellationToken cancellation = default)
{
    public Deadline(TimeSpan limit, CancellationToken cancellation)
        : this(After(limit, Stopwatch.GetTimestamp()), cancellation) { }

    /// <exception cref="OperationCanceledException">If the search was cancelled.</exception>
    public bool HasPassed
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return isLate();
        }
    }

    /// <summary>The same for a thread that only watches the search, and must not throw.</summary>
    public bool IsOver => cancellation.IsCancellationRequested || isLate();

    private static Func<bool> After(TimeSpan limit, long began) => () => Stopwatch.GetElapsedTime(began) >= limit;
}
