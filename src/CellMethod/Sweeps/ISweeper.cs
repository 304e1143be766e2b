using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// The spatial operators of M u′ = Cᵀ f + loads and M f′ = −C u + loads, as the time stepper uses them. Here u is the
/// electric and f the magnetic field, C the discrete curl, and M each field's own mass matrix; the loads are sources
/// and losses. Fields are stored in batches of cells, one cell in each lane of the SIMD vector type T. Every MPI rank
/// must call each method.
/// </summary>
internal interface ISweeper<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    /// <summary>The memory that the operators take on this rank.</summary>
    long Bytes { get; }

    /// <summary>
    /// Lets M⁻¹ stand for (M + weight × D)⁻¹ from now on, where D is the matrix of losses. That makes the losses
    /// implicit.
    /// </summary>
    void SetLossWeight(double weight);

    /// <summary>Carries out one pass over the mesh, which updates both fields in place.</summary>
    void Run(in Sweep<T> sweep);

    /// <summary>
    /// Computes result += factor × M⁻¹ C M⁻¹ Cᵀ f, where f is <c>magnetic</c>. It overwrites <c>scratch</c>, which must
    /// have the size of u.
    /// </summary>
    void AddCurlCurl(BatchField<T> magnetic, double factor, BatchField<T> result, BatchField<T> scratch);

    /// <summary>
    /// Turns loads (integrals against each cell's basis functions) into the conforming fields M⁻¹ load, in place.
    /// </summary>
    void SolveMass(BatchField<T> electric, BatchField<T> magnetic);

    /// <summary>Returns xᵀ M y over the whole mesh, with the mass alone and no losses.</summary>
    double Product(FieldKind field, BatchField<T> x, BatchField<T> y);
}

/// <summary>
/// Describes one pass over the mesh: u += ElectricStep × M⁻¹(Cᵀ f + loads), and then, with the new u,
/// f += MagneticStep × M⁻¹(−C u + loads).
/// </summary>
internal readonly record struct Sweep<T>(
    BatchField<T> Electric, BatchField<T> Magnetic, double ElectricStep, double MagneticStep)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The sources and losses, or null if there are none.</summary>
    public LoadSet<T>? Loads { get; init; }

    /// <summary>The signals, at the end of the update, of the walls on which the tangential u is prescribed.</summary>
    public LoadStage? Walls { get; init; }

    /// <summary>
    /// If this is true, implicit cells keep their f unchanged, as they do at the highest frequency. The pass then needs
    /// no implicit solve.
    /// </summary>
    public bool HoldsImplicit { get; init; }

    /// <summary>If this is given, it receives f as it is before its update, on the batches that it keeps.</summary>
    public MagneticHistory<T>? History { get; init; }
}
