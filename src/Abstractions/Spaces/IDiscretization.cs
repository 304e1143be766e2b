namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// A finite element applied to a wave system, as one MPI rank sees it. It gives the semi-discrete equations
/// M_ε u′ = Cᵀ f and M_μ f′ = −C u for the electric field u and the magnetic field f, with the mass matrices M_ε and
/// M_μ and the discrete curl C. Nothing is assembled until it is asked for, and then only this rank's rows, without
/// communication.
/// </summary>
internal interface IDiscretization
{
    WaveSystem System { get; }

    IElement Element { get; }

    CellPartition Partition { get; }

    /// <summary>
    /// Whether the matrices are exactly what the system and the element give, so that a matrix-free kernel may stand in
    /// for them.
    /// </summary>
    bool FollowsFromElement { get; }

    /// <summary>Returns the number of a field's independent unknowns on all ranks together.</summary>
    long Unknowns(FieldKind field);

    /// <summary>Returns the numbering of a field's unknowns (degrees of freedom).</summary>
    IDofMap Dofs(FieldKind field);

    /// <summary>
    /// Returns the mass matrix of one corner of a cell (its part at one vertex), for those functions of the element's
    /// working basis that do not vanish there.
    /// </summary>
    DenseMatrix CornerMass(FieldKind field, int cell, int corner);

    /// <summary>
    /// Assembles C, with a row for each unknown of f and a column for each unknown of u. Where the system has Bloch
    /// phases, this is the real part.
    /// </summary>
    SparseRows AssembleCurl();

    /// <summary>
    /// Assembles the imaginary part of C, or returns null without Bloch phases. With it, Cᵀ in the equations becomes
    /// Cᴴ; the masses stay real.
    /// </summary>
    SparseRows? AssembleImaginaryCurl() => null;

    SparseRows AssembleMass(FieldKind field);

    /// <summary>
    /// Assembles (M + <paramref name="lossWeight"/> D)⁻¹, where M is the field's mass matrix and D holds conductivity
    /// and absorbing walls.
    /// </summary>
    SparseRows AssembleInverseMass(FieldKind field, double lossWeight = 0);
}

/// <summary>
/// The numbering of a field's independent unknowns. Each rank owns a contiguous range of them, made of whole diagonal
/// blocks of the mass matrix.
/// </summary>
internal interface IDofMap
{
    /// <summary>The unknowns that this rank owns.</summary>
    IndexRange Range { get; }

    /// <summary>
    /// Fills in the global number of each conforming function of any cell, or −1 where a wall removes the function. If
    /// a field's functions each belong to one cell, their numbers ascend one by one, and with the cells of a rank.
    /// </summary>
    void CellDofs(int cell, Span<int> dofs);

    /// <summary>
    /// Returns how far a cell's conforming function is drawn from the place of its unknown. That is not zero where the
    /// corners around a vertex lie on both sides of a periodic boundary. The function's coefficient is the unknown
    /// times the Bloch phase of this step.
    /// </summary>
    LatticeStep Step(int cell, int function) => default;
}
