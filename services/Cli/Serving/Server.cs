using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Patrol.Dispatch;
using Patrol.Hosting;
using Patrol.Ingest;
using Patrol.Network;
using Patrol.Reporting;
using Patrol.Reporting.Following;
using Patrol.Solver;

namespace Patrol.Cli.Serving;

internal enum Service
{
    Ingest,
    Network,
    Solver,
    Reporting,
    Dispatch,
}

/// <summary>Puts services behind a server's two ports.</summary>
internal static class Server
{
    /// <param name="only">Null for all five. Dispatch calls the other four in its own process either way.</param>
    public static WebApplication Build(WebApplicationBuilder builder, Service? only)
    {
        builder
            .Services.AddSingleton(provider => new SolveQueue(
                provider.GetRequiredService<ServerSettings>().QueueLength
            ))
            .AddSingleton<IngestApi>()
            .AddSingleton<NetworkApi>()
            .AddSingleton<SolverApi>()
            .AddSingleton<LogReader>()
            .AddSingleton<ReportingApi>()
            .AddSingleton(provider =>
                LocalServices.Join(
                    provider.GetRequiredService<IngestApi>(),
                    provider.GetRequiredService<NetworkApi>(),
                    provider.GetRequiredService<SolverApi>(),
                    provider.GetRequiredService<ReportingApi>()
                )
            );
        if (only is null or Service.Dispatch)
        {
            builder.AddDispatch();
        }

        var app = builder.Build();
        app.UseDefaults();
        foreach (var service in only is { } one ? [one] : Enum.GetValues<Service>())
        {
            _ = service switch
            {
                Service.Ingest => app.MapGrpcService<IngestApi>(),
                Service.Network => app.MapGrpcService<NetworkApi>(),
                Service.Solver => app.MapGrpcService<SolverApi>(),
                Service.Reporting => app.MapGrpcService<ReportingApi>(),
                _ => app.MapGrpcService<DispatchApi>(),
            };
        }

        return app;
    }
}
