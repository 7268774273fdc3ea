namespace Patrol.Tests.Fixtures;

/// <summary>Where the checkout is, and the reference data that may lie beside it.</summary>
internal static class Checkout
{
    public static string Root { get; } = Above(new DirectoryInfo(AppContext.BaseDirectory));

    public static string? WhyNoShared =>
        Directory.Exists(Shared("problems"))
            ? null
            : "Needs the reference data in a folder named shared beside the checkout.";

    public static string In(string path) => Path.GetFullPath(Path.Combine(Root, path));

    public static string Shared(string path) => In($"../shared/{path}");

    public static string? OnPath(params string[] programs) =>
        programs
            .SelectMany(program =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Select(f => Path.Combine(f, program))
            )
            .FirstOrDefault(File.Exists);

    private static string Above(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Platform.sln")) ? folder.FullName : Above(folder.Parent!);
}
