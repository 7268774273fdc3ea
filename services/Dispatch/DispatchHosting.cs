using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Patrol.Dispatch.Live;
using Patrol.Dispatch.Operations;
using Patrol.Dispatch.Planning;
using Patrol.Dispatch.Regions;

namespace Patrol.Dispatch;

internal static class DispatchHosting
{
    /// <summary>Adds the dispatch service and its silo. The host supplies <see cref="ServiceClients"/>.</summary>
    public static void AddDispatch(this IHostApplicationBuilder builder)
    {
        // The silo warns at every start that it would rather have the server collector, which suits no small machine.
        builder.Logging.AddFilter("Orleans.Runtime.Silo", LogLevel.Error);

        // Whoever reaches a silo's port can call any grain, so it is on loopback, and there is no gateway for clients.
        builder.Services.AddOrleans(silo =>
            silo.UseLocalhostClustering(FreePort(), gatewayPort: 0)
                .UseInMemoryReminderService()
                .AddMemoryGrainStorage("PubSubStore")
                .AddMemoryStreams(RegionStream.Provider, streams =>
                {
                    streams.ConfigurePartitioning(1);
                    streams.ConfigurePullingAgent(agent =>
                        agent.Configure(pull => pull.GetQueueMsgsTimerPeriod = TimeSpan.FromMilliseconds(25))
                    );
                })
                .Configure<EndpointOptions>(endpoints =>
                    endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, endpoints.SiloPort)
                )
        );
        builder
            .Services.AddSingleton<Pipelines>()
            .AddSingleton<RegionWriter>()
            .AddSingleton<RegionCatalog>()
            .AddSingleton<RegionData>()
            .AddSingleton<PlanArchive>()
            .AddSingleton<OperationDesk>()
            .AddSingleton<OperationRunner>()
            .AddSingleton<ShiftScheduler>()
            .AddSingleton<Reviser>()
            .AddSingleton<LiveEvents>()
            .AddSingleton<Suggestions>()
            .AddSingleton<Positions>()
            .AddSingleton<DispatchApi>()
            .AddHostedService<RegionStream>();
    }

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }
}
