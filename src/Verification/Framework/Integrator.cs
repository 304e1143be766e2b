namespace KiteVerify.Verification.Framework;

/// <summary>
/// A time integrator as the checks of <c>kite verify</c> see it: a name for messages, the order of convergence in time
/// that it must show, and the options that make a time stepper use it.
/// </summary>
internal sealed record Integrator(string Name, int Order, SteppingOptions Options)
{
    public static Integrator Leapfrog { get; } = new("leapfrog", 2, new());

    public static Integrator Fourth { get; } = new("time order 4", 4, new() { TimeOrder = 4 });

    /// <summary>The integrators on which every check of time stepping runs. A new one needs only a line here.</summary>
    public static IReadOnlyList<Integrator> All { get; } =
        [Leapfrog, Fourth, new("time order 6", 6, new() { TimeOrder = 6 })];

    public override string ToString() => Name;
}
