namespace KiteVerify.Abstractions.Stepping;

/// <summary>What acts on a wave system in time, and how it is stepped.</summary>
internal sealed record SteppingOptions
{
    /// <summary>2 (leapfrog), 4 or 6. Orders above 2 need a lossless, closed system.</summary>
    public int TimeOrder { get; init; } = 2;

    /// <summary>Takes the place of the built-in integrator of <see cref="TimeOrder"/>.</summary>
    public IIntegrator? Integrator { get; init; }

    public IReadOnlyList<Source> Sources { get; init; } = [];

    /// <summary>The cells that take the trapezoidal rule, and so do not limit the step. They need leapfrog.</summary>
    public IReadOnlyList<int> ImplicitCells { get; init; } = [];

    /// <summary>
    /// Steps with the backend's assembled matrices even where the SIMD kernel applies: the cross-check.
    /// </summary>
    public bool Assembled { get; init; }

    /// <summary>Doubles per SIMD vector: 2, 4 or 8. Null takes the widest that the processor has.</summary>
    public int? Lanes { get; init; }
}
