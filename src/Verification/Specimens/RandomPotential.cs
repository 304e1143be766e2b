using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Specimens;

/// <summary>
/// A random continuous function φ that is a polynomial of a given degree on each cell. The check of Gauss's law tests
/// the fields against ∇φ. The function is the interpolant of random vertex values times one random polynomial. A curved
/// cell has the same function of its reference coordinates as the straight cell.
/// </summary>
internal sealed class RandomPotential
{
    private readonly Mesh mesh;
    private readonly double[] atVertices;
    private readonly RandomPolynomial factor;

    public RandomPotential(Mesh mesh, int degree, Random random)
    {
        this.mesh = mesh;

        // Interpolation on a parallelogram has degree 2, unless all values lie in one plane.
        int factorDegree = degree - (mesh.Shape == CellShape.Parallelogram ? 2 : 1);
        Point slope = random.NextPoint();
        atVertices = factorDegree < 0 ? [.. mesh.Vertices.Select(slope.Dot)] : random.NextVector(mesh.Vertices.Length);
        factor = new(Math.Max(factorDegree, 0), random, mesh.Dimension);
    }

    /// <summary>Returns ∇φ at a quadrature point, in physical coordinates.</summary>
    public Point Gradient(QuadratureNode node)
    {
        var (cell, corner, xi) = node.Place;
        CellShape shape = mesh.Shape;

        // Only a parallelogram has a twist. In the coordinates ξ that start at the corner's vertex, the interpolant is
        // the vertex's value + rise·ξ + twist ξ₁ ξ₂.
        double At(int vertex) => atVertices[mesh.CellVertices[cell * shape.Corners + vertex]];
        double Rise(int axis) => axis < shape.Dimension ? At(shape.Neighbour(corner, axis)) - At(corner) : 0;
        var rise = new Point(Rise(0), Rise(1), Rise(2));
        double twist = shape == CellShape.Parallelogram ? At(corner ^ 2) - At(corner) - rise.X - rise.Y : 0;
        double interpolant = At(corner) + rise.Dot(xi) + twist * xi.X * xi.Y;
        Matrix3 frame = mesh.CornerFrame(cell, corner);
        var (value, gradient) = factor.At(mesh.Vertex(cell, corner) + frame * xi);
        Point inCorner = value * (rise + twist * new Point(xi.Y, xi.X)) + interpolant * (frame.Transposed() * gradient);
        return node.Jacobian.Inverse().Transposed() * inCorner;
    }
}
