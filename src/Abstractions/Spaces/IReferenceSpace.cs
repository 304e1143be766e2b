using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// The basis functions of one field on a reference cell. They are polynomial on each corner, which is the part of the
/// cell at one vertex. There are two bases of the same functions. Fields are stored cell by cell in the "working"
/// basis, and the "conforming" basis says which functions neighbouring cells share.
/// </summary>
[Experimental(Provisional.Id)]
public interface IReferenceSpace
{
    /// <summary>The number of functions.</summary>
    int Size { get; }

    /// <summary>
    /// The number of components: 1 for a field along z, 2 for one in the plane, or 3. The components e are covariant in
    /// each corner's frame: u = A⁻ᵀ(e₁, e₂, e₃), with the corner's Jacobian A.
    /// </summary>
    int Components { get; }

    /// <summary>
    /// Whether the mass matrix of a straight cell of one medium consists of weights times the identity: one weight for
    /// a scalar that spans the cell, or one for each corner and pair of components for a vector. False is always safe.
    /// </summary>
    bool IsOrthonormal => false;

    /// <summary>Where each conforming function lives. Either all belong to the cell, or none does.</summary>
    IReadOnlyList<DofPlace> Places { get; }

    /// <summary>The change of basis whose column i holds conforming function i in the working basis.</summary>
    DenseMatrix FromConforming { get; }

    /// <summary>Returns the range of the functions, of either basis, that do not vanish on a corner.</summary>
    (int First, int Count) Support(int corner);

    /// <summary>
    /// Evaluates the working functions of a corner's <see cref="Support"/> at the point ξ of that corner. Function i
    /// goes to values[component × Count + i].
    /// </summary>
    void Evaluate(int corner, Point xi, Span<double> values);

    /// <summary>
    /// Returns the matrix ∫ φ_i,row φ_j,column dξ over a corner, where φ_i,row is the component
    /// <paramref name="rowComponent"/> of function i of the corner's <see cref="Support"/>.
    /// </summary>
    DenseMatrix Gram(int corner, int rowComponent, int columnComponent);
}

/// <summary>
/// Says where a conforming function lives: it is function <paramref name="Index"/> of an entity at a corner. Equal
/// indices on facing sides are one unknown.
/// </summary>
[Experimental(Provisional.Id)]
public readonly record struct DofPlace(DofEntity Entity, int Corner, int Index);

/// <summary>What a conforming function belongs to, and so which corners share it.</summary>
[Experimental(Provisional.Id)]
public enum DofEntity
{
    /// <summary>The function spans the cell and is shared with no other.</summary>
    Cell,

    /// <summary>The function has no trace on the corner's two sides.</summary>
    Corner,

    /// <summary>The function is shared across side 0 with side 1 of the previous corner around the vertex.</summary>
    Side0,

    /// <summary>The function is shared across side 1 with side 0 of the next corner around the vertex.</summary>
    Side1,

    /// <summary>The function is shared by all corners around the vertex, which form its dual cell.</summary>
    Vertex,

    /// <summary>In a tetrahedron, the function is shared with the corner across one side.</summary>
    Face,

    /// <summary>In a tetrahedron, the function is shared by all corners around the edge where two sides meet.</summary>
    Edge,
}
