using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// One field's functions on a reference cell, polynomial on each corner. Fields are stored cell by cell in this
/// working basis. The conforming basis spans the same functions and says which of them neighbours share.
/// </summary>
[Experimental(Provisional.Id)]
public interface IReferenceSpace
{
    /// <summary>The number of functions.</summary>
    int Size { get; }

    /// <summary>
    /// 1 along z, 2 in the plane, or 3. They are covariant in each corner's frame: u = A⁻ᵀ(e₁, e₂, e₃).
    /// </summary>
    int Components { get; }

    /// <summary>
    /// On a straight cell of one medium the mass is weights times the identity: one weight for a scalar
    /// that spans the cell, or one for each corner and pair of components for a vector. False is always safe.
    /// </summary>
    bool IsOrthonormal => false;

    /// <summary>Where each conforming function lives. Either all belong to the cell, or none does.</summary>
    IReadOnlyList<DofPlace> Places { get; }

    /// <summary>Column i holds conforming function i in the working basis.</summary>
    DenseMatrix FromConforming { get; }

    /// <summary>The functions, of either basis, that do not vanish on a corner.</summary>
    (int First, int Count) Support(int corner);

    /// <summary>values[component × Count + i] for the functions of <see cref="Support"/>.</summary>
    void Evaluate(int corner, Point xi, Span<double> values);

    /// <summary>∫ φ_i,row φ_j,column dξ over a corner, for the functions of <see cref="Support"/>.</summary>
    DenseMatrix Gram(int corner, int rowComponent, int columnComponent);
}

/// <summary>
/// Function <paramref name="Index"/> of an entity at a corner. Equal indices on facing sides are one unknown.
/// </summary>
[Experimental(Provisional.Id)]
public readonly record struct DofPlace(DofEntity Entity, int Corner, int Index);

/// <summary>What a conforming function belongs to, and so which corners share it.</summary>
[Experimental(Provisional.Id)]
public enum DofEntity
{
    /// <summary>Spans the cell and is shared with no other.</summary>
    Cell,

    /// <summary>Has no trace on the corner's two sides.</summary>
    Corner,

    /// <summary>Shared across side 0 with side 1 of the previous corner around the vertex.</summary>
    Side0,

    /// <summary>Shared across side 1 with side 0 of the next corner around the vertex.</summary>
    Side1,

    /// <summary>Shared by all corners of the dual cell.</summary>
    Vertex,

    /// <summary>In a tetrahedron: shared with the corner across one side.</summary>
    Face,

    /// <summary>In a tetrahedron: shared by all corners around the edge where two sides meet.</summary>
    Edge,
}
