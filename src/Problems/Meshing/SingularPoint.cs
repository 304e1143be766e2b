namespace KiteVerify.Problems.Meshing;

/// <summary>The reason why the field is not smooth at a vertex of a planar mesh.</summary>
internal enum Singularity
{
    ReentrantCorner,
    ConvexCorner,

    /// <summary>The end of a crack or of a sheet.</summary>
    Tip,

    /// <summary>A point where two different kinds of wall meet.</summary>
    WallChange,
    MaterialCorner,
}

/// <summary>
/// A vertex at which the scalar field behaves like r^λ in the distance r, and so is not smooth.
/// <see cref="SingularPoints"/> finds such vertices, and <see cref="CornerGrading"/> refines the mesh toward them.
/// </summary>
/// <param name="Vertex">The number of the vertex, which refinement keeps.</param>
/// <param name="Position">The position of the vertex.</param>
/// <param name="Kind">What makes the vertex singular.</param>
/// <param name="Exponent">The exponent λ, or 0 where it is not known.</param>
internal readonly record struct SingularPoint(int Vertex, Point Position, Singularity Kind, double Exponent)
{
    // Below this exponent the vector field is plainly unbounded, as at a corner of 200° between like walls.
    private const double Strong = 0.9;

    /// <summary>
    /// Returns how many levels of grading leave the error that a corner of 270° has after <paramref name="most"/>
    /// levels. The error of an eigenvalue is about (δ h^λ)², where h is the cell size and δ is the distance from λ to a
    /// whole number, which is ⅓ at 270°.
    /// </summary>
    public int Levels(int most)
    {
        double distance = Math.Abs(Exponent - Math.Round(Exponent));
        return Exponent < Strong
            ? most
            : (int)Math.Clamp(Math.Ceiling((2.0 / 3 * most + Math.Log2(3 * distance)) / Exponent), 0, most);
    }
}
