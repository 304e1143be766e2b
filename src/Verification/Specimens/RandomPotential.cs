using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Specimens;

/// <summary>
/// A continuous function of a given degree on each cell: random vertex values, interpolated, times a polynomial.
/// A curved cell has the function of the straight one.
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
        int left = degree - (mesh.Shape == CellShape.Parallelogram ? 2 : 1);
        Point slope = random.NextPoint();
        atVertices = left < 0 ? [.. mesh.Vertices.Select(slope.Dot)] : random.NextVector(mesh.Vertices.Length);
        factor = new(Math.Max(left, 0), random, mesh.Dimension);
    }

    public Point Gradient(QuadratureNode node)
    {
        var (cell, corner, xi) = node.Place;
        CellShape shape = mesh.Shape;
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
