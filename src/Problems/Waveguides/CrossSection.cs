using System.Numerics;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// The cross-section of a waveguide in the plane: the materials and walls along the straight line Start + s × Along,
/// where Along is a unit vector. <see cref="ModeSolver"/> finds a port's modes from it.
/// </summary>
/// <param name="Strata">The layers of material, in order from s = 0.</param>
/// <param name="Ends">
/// The wall at each of the two ends. Beyond an end without a wall, the last material goes on for ever.
/// </param>
/// <param name="CellSize">
/// The size of the mesh's cells, which is the scale on which a material's formula may vary.
/// </param>
internal sealed record CrossSection(Point Start, Point Along, Stratum[] Strata, Wall[] Ends, double CellSize)
{
    public double Length => Strata[^1].To;

    public bool IsOpen => Ends.Contains(Wall.None);

    public Point At(double s) => Start + s * Along;

    /// <summary>Returns the coordinate s of a point.</summary>
    public double Coordinate(Point at) => (at - Start).Dot(Along);

    public Medium MediumAt(double s) => (Array.Find(Strata, stratum => s <= stratum.To) ?? Strata[^1]).Medium;

    /// <summary>
    /// Returns the coefficients of the solver's equations at s and ω: the vector field's ε along the line and across
    /// it, and the scalar field's μ.
    /// </summary>
    public (Complex Along, Complex Across, Complex Scalar) Response(double s, double omega)
    {
        Medium medium = MediumAt(s);
        Point at = At(Math.Clamp(s, 0, Length));
        Point across = Stroke.Left(Along);
        var (real, imaginary) = medium.Response(FieldKind.Electric, at, omega);
        var scalar = medium.Response(FieldKind.Magnetic, at, omega);
        Complex Toward(Point axis) => new(axis.Dot(real * axis), axis.Dot(imaginary * axis));
        return (Toward(Along), Toward(across), new(scalar.Real.ZZ, scalar.Imaginary.ZZ));
    }

    /// <summary>
    /// Returns √(ε/μ) at s, the ratio of the scalar field f to the tangential vector field u·t on an absorbing wall.
    /// </summary>
    public double WallImpedance(double s) =>
        Math.Sqrt(Along.Dot(MediumAt(s).Permittivity.At(At(s)) * Along) / MediumAt(s).Permeability.At(At(s)).ZZ);
}

/// <summary>A layer of one material, between two coordinates of a cross-section.</summary>
internal sealed record Stratum(double From, double To, Medium Medium);
