namespace KiteVerify.CellMethod;

/// <summary>The spatial operators, applied to fields in block layout. Every method is collective.</summary>
internal interface ISweeper<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    long Bytes { get; }

    /// <summary>From now on M⁻¹ stands for (M + weight × D)⁻¹, which makes the losses implicit.</summary>
    void SetLossWeight(double weight);

    void Run(in Sweep<T> sweep);

    /// <summary>Turns loads (integrals against the working functions) into the conforming fields M⁻¹ load, in place.</summary>
    void SolveMass(BlockField<T> vector, BlockField<T> scalar);

    /// <summary>xᵀ M y, without losses.</summary>
    double Product(FieldKind field, BlockField<T> x, BlockField<T> y);
}

/// <summary>u += VectorStep × M⁻¹(Cᵀ f + loads), then f += ScalarStep × M⁻¹(−C u + loads) with the new u.</summary>
internal readonly record struct Sweep<T>(BlockField<T> Vector, BlockField<T> Scalar, double VectorStep, double ScalarStep)
    where T : unmanaged, ILanes<T>
{
    public LoadSet<T>? Loads { get; init; }

    /// <summary>Receives each kept block's scalar before its update.</summary>
    public ScalarHistory<T>? History { get; init; }

    /// <summary>
    /// Applies C M⁻¹ Cᵀ instead of stepping: u starts from zero, f is left alone, and the scalar update is added to this field.
    /// </summary>
    public BlockField<T>? Image { get; init; }
}
