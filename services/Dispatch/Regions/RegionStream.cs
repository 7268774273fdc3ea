using Microsoft.Extensions.Hosting;
using Orleans.Streams;
using Patrol.Hosting;
using Patrol.Storage;

namespace Patrol.Dispatch.Regions;

/// <summary>
/// The Orleans stream on which grains say that their log has grown. This process listens, and rings its bell. At the
/// start it also wakes every region, so that operations and schedules go on where they were.
/// </summary>
internal sealed class RegionStream(IClusterClient cluster, EventBell bell, RegionLog log) : BackgroundService
{
    public const string Provider = "regions";

    public static IAsyncStream<string> Of(IStreamProvider provider) => provider.GetStream<string>("logs", "all");

    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await Of(cluster.GetStreamProvider(Provider))
            .SubscribeAsync(
                (region, _) =>
                {
                    bell.Ring(region);
                    return Task.CompletedTask;
                }
            );
        await base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var region in log.RegionsAsync().WithCancellation(stoppingToken))
        {
            await Retries.UntilItWorksAsync(() => cluster.GetGrain<IRegionGrain>(region).LatestAsync(), stoppingToken);
        }
    }
}
