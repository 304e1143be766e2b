using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>The spatial operators, applied to fields in batch layout. Every method is collective.</summary>
internal interface ISweeper<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    long Bytes { get; }

    /// <summary>From now on M⁻¹ stands for (M + weight × D)⁻¹, which makes the losses implicit.</summary>
    void SetLossWeight(double weight);

    void Run(in Sweep<T> sweep);

    /// <summary>result += factor × M⁻¹ C M⁻¹ Cᵀ f. It overwrites <paramref name="scratch"/>, a field like u.</summary>
    void AddCurlCurl(BatchField<T> magnetic, double factor, BatchField<T> result, BatchField<T> scratch);

    /// <summary>
    /// Turns loads (integrals against the working functions) into the conforming fields M⁻¹ load, in place.
    /// </summary>
    void SolveMass(BatchField<T> electric, BatchField<T> magnetic);

    /// <summary>xᵀ M y, without losses.</summary>
    double Product(FieldKind field, BatchField<T> x, BatchField<T> y);
}

/// <summary>u += VectorStep × M⁻¹(Cᵀ f + loads), then f += ScalarStep × M⁻¹(−C u + loads) with the new u.</summary>
internal readonly record struct Sweep<T>(
    BatchField<T> Electric, BatchField<T> Magnetic, double ElectricStep, double MagneticStep)
    where T : unmanaged, ILanes<T>
{
    public LoadSet<T>? Loads { get; init; }

    /// <summary>The signals, at the end of the update, of the walls on which u·t is prescribed.</summary>
    public LoadStage? Walls { get; init; }

    /// <summary>Implicit cells keep their f, as at the highest frequency. It takes no solve.</summary>
    public bool HoldsImplicit { get; init; }

    /// <summary>Receives each kept batch's f before its update.</summary>
    public MagneticHistory<T>? History { get; init; }
}
