using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// The material properties of a region of the mesh. List it in <see cref="Problem.Materials"/>. A property that is left
/// null keeps the value that an earlier material gave it, or else that of vacuum (for acoustics, air).
/// </summary>
/// <param name="Region">
/// The name or number of a region, or "default" for all cells. Materials of named regions override the default one.
/// </param>
public sealed record Material(string Region)
{
    /// <summary>The relative permittivity. It may be a tensor for <see cref="Physics.Hz"/> and on tetrahedra.</summary>
    public MaterialValue? Epsilon { get; init; }

    /// <summary>The relative permeability. It may be a tensor for <see cref="Physics.Ez"/> and on tetrahedra.</summary>
    public MaterialValue? Mu { get; init; }

    /// <summary>The electric conductivity, in S/m with SI units.</summary>
    public MaterialValue? Sigma { get; init; }

    /// <summary>
    /// The Drude poles, which model free carriers. They add to <see cref="Epsilon"/>, which is then the permittivity at
    /// infinite frequency.
    /// </summary>
    public IReadOnlyList<DrudePole>? Drude { get; init; }

    /// <summary>
    /// The Lorentz poles, which model resonances. Like the Drude poles, they add to <see cref="Epsilon"/>.
    /// </summary>
    public IReadOnlyList<LorentzPole>? Lorentz { get; init; }

    /// <summary>
    /// The loss tangent tan δ, which multiplies <see cref="Epsilon"/> by 1 + i tan δ. A run in time refuses it.
    /// </summary>
    public double? LossTangent { get; init; }

    /// <summary>
    /// The complex refractive index. It gives the whole permittivity, in place of <see cref="Epsilon"/>, poles and a
    /// loss tangent.
    /// </summary>
    public RefractiveIndex? Index { get; init; }

    /// <summary>
    /// The range of frequencies over which poles are fitted to a complex <see cref="Index"/>. If null, the fit covers
    /// the frequencies that the problem itself asks for.
    /// </summary>
    public (double Low, double High)? FitBand { get; init; }

    /// <summary>The density of an acoustic medium, in kg/m³ with SI units.</summary>
    public MaterialValue? Density { get; init; }

    /// <summary>The speed of sound of an acoustic medium, in m/s with SI units.</summary>
    public MaterialValue? SoundSpeed { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>
    /// Further frequencies that the fit must cover: those that a case file names outside its <see cref="Problem"/>.
    /// </summary>
    internal double[] Focus { get; init; } = [];

    /// <summary>
    /// The fit that a resumed run began with, and its range of frequencies. It takes the place of a new fit.
    /// </summary>
    internal (double Low, double High, PoleFit Fit)? EarlierFit { get; init; }

    /// <summary>The properties that are set, under their names in case files.</summary>
    internal IEnumerable<(string Name, MaterialValue Value)> Properties =>
        from property in new[]
        {
            ("epsilon", Epsilon), ("mu", Mu), ("sigma", Sigma), ("density", Density), ("sound_speed", SoundSpeed),
        }
        where property.Item2 is not null
        select (property.Item1, property.Item2);

    /// <summary>
    /// The case-file name of the first property that makes the permittivity complex, or null if none does.
    /// </summary>
    internal string? DispersiveKey => this switch
    {
        { Index.IsConstant: false } => "table",
        { Index: { Epsilon: null } } => "index",
        { Drude.Count: > 0 } => "drude",
        { Lorentz.Count: > 0 } => "lorentz",
        { LossTangent: not (null or 0) } => "loss_tangent",
        _ => null,
    };

    /// <summary>
    /// Returns this material with its unset properties taken from an earlier one that covers the same cells. A new
    /// epsilon means another substance, so a hole in a metal does not keep the metal's poles.
    /// </summary>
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

/// <summary>
/// A Drude term of a <see cref="Material"/>. At the frequency f it adds −Frequency² / (f² + i f Damping) to the
/// relative permittivity.
/// </summary>
/// <param name="Frequency">The plasma frequency, in Hz with SI units.</param>
/// <param name="Damping">The collision rate divided by 2π, which is a frequency too.</param>
public sealed record DrudePole(double Frequency, double Damping);

/// <summary>
/// A Lorentz term of a <see cref="Material"/>. At the frequency f it adds Strength × Frequency² / (Frequency² − f² − i
/// f Damping) to the relative permittivity.
/// </summary>
/// <param name="Strength">What the term adds to the permittivity far below its resonance.</param>
/// <param name="Frequency">The frequency of the resonance, in Hz with SI units.</param>
/// <param name="Damping">The full width of the line, as a frequency.</param>
public sealed record LorentzPole(double Strength, double Frequency, double Damping);
