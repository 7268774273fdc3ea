namespace Patrol.Tests.Fixtures;

internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Checkout.WhyNoShared;
}

internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Checkout.WhyNoShared;
}

internal sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Browser.Program is null ? "Needs Chromium or Chrome on the PATH, or in PATROL_BROWSER." : null;
}

internal sealed class SampleClientFactAttribute : FactAttribute
{
    public SampleClientFactAttribute() =>
        Skip = Checkout.WhyNoShared
            ?? (
                Directory.Exists(Checkout.In("samples/client/generated"))
                    ? null
                    : "Needs Node.js, and \"npm ci && npm run generate\"."
            );
}
