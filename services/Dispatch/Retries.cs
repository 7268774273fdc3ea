using Google.Rpc;
using Patrol.Hosting;

namespace Patrol.Dispatch;

/// <summary>Background work has no caller to try again for it.</summary>
internal static class Retries
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    /// <summary>Repeats work for as long as it fails only because the store is away or the solver is busy.</summary>
    public static async Task<T> UntilItWorksAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        for (var pause = FirstPause; ; pause = 2 * pause < LongestPause ? 2 * pause : LongestPause)
        {
            try
            {
                return await work();
            }
            catch (Exception failure)
                when ((Code?)RpcErrors.StatusOf(failure)?.Code is Code.Unavailable or Code.ResourceExhausted)
            {
                await Task.Delay(pause, cancellation);
            }
        }
    }
}
