namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// An element on a wave system, seen from one rank: M_ε u′ = Cᵀ f and M_μ f′ = −C u. Nothing is
/// assembled until asked for, and then only this rank's rows, without communication.
/// </summary>
internal interface IDiscretization
{
    WaveSystem System { get; }

    IElement Element { get; }

    CellPartition Partition { get; }

    /// <summary>
    /// Its matrices are just what the system and the element give, so a kernel may stand in for them.
    /// </summary>
    bool FollowsFromElement { get; }

    /// <summary>The independent unknowns on all ranks together.</summary>
    long Unknowns(FieldKind field);

    IDofMap Dofs(FieldKind field);

    /// <summary>The mass of a cell on one corner, for the working functions of that corner's support.</summary>
    DenseMatrix CornerMass(FieldKind field, int cell, int corner);

    /// <summary>C: the unknowns of f by those of u. Where the system has phases, its real part.</summary>
    SparseRows AssembleCurl();

    /// <summary>The imaginary part of C, null without phases. With it Cᵀ becomes Cᴴ; the masses stay real.</summary>
    SparseRows? AssembleImaginaryCurl() => null;

    SparseRows AssembleMass(FieldKind field);

    /// <summary>(M + <paramref name="lossWeight"/> D)⁻¹, where D holds conductivity and absorbing walls.</summary>
    SparseRows AssembleInverseMass(FieldKind field, double lossWeight = 0);
}

/// <summary>
/// The numbering of a field's independent unknowns. Each rank owns a contiguous range of whole mass blocks.
/// </summary>
internal interface IDofMap
{
    IndexRange Range { get; }

    /// <summary>
    /// The global number of each conforming function of any cell, or −1 where a wall removes it.
    /// Those of a field that lives on the cells ascend one by one, and with the cells of a rank.
    /// </summary>
    void CellDofs(int cell, Span<int> dofs);

    /// <summary>
    /// How far a cell's conforming function is drawn from the place of its unknown, where a fan closes across
    /// a seam. Its coefficient is the unknown times that step's phase.
    /// </summary>
    LatticeStep Step(int cell, int function) => default;
}
