using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>Properties of a region. Those left null keep their earlier value, at first that of vacuum or air.</summary>
/// <param name="Region">A region's name or number, or "default" for all cells, under every named material.</param>
public sealed record Material(string Region)
{
    /// <summary>Relative permittivity. It may be a tensor for <see cref="Physics.Hz"/> and on tetrahedra.</summary>
    public MaterialValue? Epsilon { get; init; }

    /// <summary>Relative permeability. It may be a tensor for <see cref="Physics.Ez"/> and on tetrahedra.</summary>
    public MaterialValue? Mu { get; init; }

    /// <summary>Electric conductivity, in S/m with SI units.</summary>
    public MaterialValue? Sigma { get; init; }

    /// <summary>Free carriers. They add to <see cref="Epsilon"/>, the value at infinite frequency.</summary>
    public IReadOnlyList<DrudePole>? Drude { get; init; }

    /// <summary>Resonances. They add to <see cref="Epsilon"/> too.</summary>
    public IReadOnlyList<LorentzPole>? Lorentz { get; init; }

    /// <summary>Multiplies <see cref="Epsilon"/> by 1 + i tan δ. A run in time refuses it.</summary>
    public double? LossTangent { get; init; }

    /// <summary>The whole permittivity, in place of <see cref="Epsilon"/>, poles and a loss tangent.</summary>
    public RefractiveIndex? Index { get; init; }

    /// <summary>
    /// Where poles are fitted to a complex <see cref="Index"/>. Null: at the problem's own frequencies.
    /// </summary>
    public (double Low, double High)? FitBand { get; init; }

    /// <summary>For acoustics, in kg/m³ with SI units.</summary>
    public MaterialValue? Density { get; init; }

    /// <summary>For acoustics, in m/s with SI units.</summary>
    public MaterialValue? SoundSpeed { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>The frequencies of a case that its problem does not hold, for the fit.</summary>
    internal double[] Focus { get; init; } = [];

    /// <summary>The fit that a resumed run began with, and its band. It takes the place of a new one.</summary>
    internal (double Low, double High, PoleFit Fit)? EarlierFit { get; init; }

    /// <summary>The properties that are set, under their names in case files.</summary>
    internal IEnumerable<(string Name, MaterialValue Value)> Properties =>
        from property in new[] { ("epsilon", Epsilon), ("mu", Mu), ("sigma", Sigma), ("density", Density), ("sound_speed", SoundSpeed) }
        where property.Item2 is not null
        select (property.Item1, property.Item2);

    /// <summary>The first key that makes the permittivity complex, if any.</summary>
    internal string? DispersiveKey => this switch
    {
        { Index.IsConstant: false } => "table",
        { Index: { Epsilon: null } } => "index",
        { Drude.Count: > 0 } => "drude",
        { Lorentz.Count: > 0 } => "lorentz",
        { LossTangent: not (null or 0) } => "loss_tangent",
        _ => null,
    };

    // A new epsilon is another substance, so a hole in a metal does not keep the metal's poles.
    internal Material Over(Material earlier) => this with
    {
        Epsilon = Epsilon ?? earlier.Epsilon,
        Index = Epsilon is null && DispersiveKey is null ? earlier.Index : Index,
        Drude = Drude ?? (Epsilon is null ? earlier.Drude : null),
        Lorentz = Lorentz ?? (Epsilon is null ? earlier.Lorentz : null),
        LossTangent = LossTangent ?? (Epsilon is null ? earlier.LossTangent : null),
        Mu = Mu ?? earlier.Mu,
        Sigma = Sigma ?? earlier.Sigma,
        Density = Density ?? earlier.Density,
        SoundSpeed = SoundSpeed ?? earlier.SoundSpeed,
    };
}

/// <summary>Adds −Frequency² / (f² + i f Damping) to the permittivity at the frequency f.</summary>
/// <param name="Frequency">The plasma frequency, in Hz with SI units.</param>
/// <param name="Damping">A frequency too: the collision rate over 2π.</param>
public sealed record DrudePole(double Frequency, double Damping);

/// <summary>Adds Strength × Frequency² / (Frequency² − f² − i f Damping) to the permittivity.</summary>
/// <param name="Strength">What it adds far below its resonance.</param>
/// <param name="Frequency">Of the resonance, in Hz with SI units.</param>
/// <param name="Damping">The full width of the line, as a frequency.</param>
public sealed record LorentzPole(double Strength, double Frequency, double Damping);
