namespace KiteVerify.Abstractions.Stepping;

/// <summary>
/// The settings from which a time stepper is made: the sources that act on a wave system, and how it is stepped.
/// </summary>
internal sealed record SteppingOptions
{
    /// <summary>The order in time: 2 (leapfrog), 4 or 6. Orders above 2 need a lossless, closed system.</summary>
    public int TimeOrder { get; init; } = 2;

    /// <summary>An integrator to use in place of the built-in one of <see cref="TimeOrder"/>.</summary>
    public IIntegrator? Integrator { get; init; }

    public IReadOnlyList<Source> Sources { get; init; } = [];

    /// <summary>The cells that take the trapezoidal rule, and so do not limit the step. They need leapfrog.</summary>
    public IReadOnlyList<int> ImplicitCells { get; init; } = [];

    /// <summary>
    /// Whether to step with the backend's assembled matrices even where the fast matrix-free kernel applies. This
    /// serves as a cross-check of that kernel.
    /// </summary>
    public bool Assembled { get; init; }

    /// <summary>
    /// The number of doubles in a SIMD vector: 2, 4 or 8. Null takes the widest that the processor has.
    /// </summary>
    public int? Lanes { get; init; }
}
