using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Bases;

namespace KiteVerify.CellMethod.Solid;

/// <summary>
/// The space of the electric field u or the magnetic field f in <see cref="TetrahedronElement"/>. A tetrahedron is cut
/// into four corners, one at each vertex. Each has the reference coordinates ξ, and is the image of a unit cube with
/// the coordinates s.
/// On that cube the field's covariant components are Lagrange polynomials. With the n Gauss–Radau points x_a, the nodes
/// are (x_a, x_b, x_c) for u and (1 − x_a, 1 − x_b, 1 − x_c) for f. The functions are ordered by corner, component and
/// node a + n b + n² c. The nodes are also the quadrature rule of the mass.
/// </summary>
/// <remarks>
/// Where a node's index along an axis is 0, its two other components are shared with the corner across that side. For u
/// that corner lies in the next cell, and for f in the same one.
/// </remarks>
internal sealed class NodalSpace : IReferenceSpace
{
    private readonly Lazy<DenseMatrix> identity;

    public NodalSpace(RadauLine line, FieldKind field)
    {
        Line = line;
        Field = field;
        NodeCount = line.Count * line.Count * line.Count;
        int[] nodes = [.. Enumerable.Range(0, NodeCount)];
        double Coordinate(int node, int axis) => Mirrored(line.Nodes[Index(node, axis)]);
        MappedPoint[] mapped = Array.ConvertAll(
            nodes, node => CornerCube.Map(new(Coordinate(node, 0), Coordinate(node, 1), Coordinate(node, 2))));
        Frames = Array.ConvertAll(mapped, at => at.Jacobian);

        // One node cannot integrate the Jacobian, so at order 0 the corner's volume stands in for it.
        Rule = new(
            Array.ConvertAll(mapped, at => at.Position),
            NodeCount == 1 ? [1.0 / 24] : Array.ConvertAll(nodes, node => CubeWeight(node) * Frames[node].Determinant));
        InnerNodes = Array.FindAll(nodes, node => Index(node, 0) * Index(node, 1) * Index(node, 2) > 0);
        SharedNodes = [.. nodes.Except(InnerNodes)];
        Places = [.. Enumerable.Range(0, Size).Select(Place)];
        identity = new(() => DenseMatrix.Identity(Size));
    }

    public RadauLine Line { get; }

    public FieldKind Field { get; }

    /// <summary>The number n³ of nodes in one corner.</summary>
    public int NodeCount { get; }

    public int Size => 12 * NodeCount;

    public int Components => 3;

    /// <summary>The nodes as a quadrature rule in the corner's coordinates ξ.</summary>
    public Quadrature Rule { get; }

    /// <summary>The Jacobian ∂ξ/∂s at each node.</summary>
    public Matrix3[] Frames { get; }

    /// <summary>The nodes whose components all belong to a single corner.</summary>
    public int[] InnerNodes { get; }

    /// <summary>The other nodes, which lie on a side that corners share.</summary>
    public int[] SharedNodes { get; }

    public IReadOnlyList<DofPlace> Places { get; }

    /// <summary>The identity, since the field is stored in the very basis whose functions neighbours share.</summary>
    public DenseMatrix FromConforming => identity.Value;

    /// <summary>Returns the difference between the numbers of neighbouring nodes along an axis.</summary>
    public int Stride(int axis) => axis switch
    {
        0 => 1,
        1 => Line.Count,
        _ => Line.Count * Line.Count,
    };

    /// <summary>Returns a node's index a, b or c along an axis.</summary>
    public int Index(int node, int axis) => node / Stride(axis) % Line.Count;

    public int Function(int corner, int component, int node) => (3 * corner + component) * NodeCount + node;

    public (int First, int Count) Support(int corner) => (3 * corner * NodeCount, 3 * NodeCount);

    /// <summary>
    /// Returns the weight of a node of u in the quadrature rule on a side through it, as an area in ξ.
    /// </summary>
    public double SideWeight(int node, int side) => NodeCount == 1
        ? 1.0 / 6
        : CubeWeight(node) / Line.Weights[0] * Frames[node].Adjugate()[side, side];

    public void Evaluate(int corner, Point xi, Span<double> values)
    {
        Span<double> lagrange = stackalloc double[NodeCount];
        Matrix3 inverse = Interpolation(xi, lagrange);
        for (int entry = 0; entry < 9; entry++)
        {
            for (int node = 0; node < NodeCount; node++)
            {
                values[entry * NodeCount + node] = inverse[entry % 3, entry / 3] * lagrange[node];
            }
        }
    }

    /// <summary>Writes the value of each node's Lagrange polynomial at a point, and returns ∂s/∂ξ there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix3 Interpolation(Point xi, Span<double> lagrange)
    {
        Point s = CornerCube.Invert(xi);
        int n = Line.Count;
        Span<double> factors = stackalloc double[3 * n];
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = Line.Value(i % n, Mirrored(s[i / n]));
        }

        for (int row = 0; row < n * n; row++)
        {
            double across = factors[n + row % n] * factors[2 * n + row / n];
            for (int a = 0; a < n; a++)
            {
                lagrange[row * n + a] = factors[a] * across;
            }
        }

        // At order 0 a field is constant on a corner, as its mass assumes. The cube's varying Jacobian would bend a
        // constant field.
        return (NodeCount == 1 ? Frames[0] : CornerCube.Map(s).Jacobian).Inverse();
    }

    /// <summary>
    /// Integrates the products of two components over a corner, with the nodes as the quadrature rule, as in the mass.
    /// </summary>
    public DenseMatrix Gram(int corner, int rowComponent, int columnComponent) => OnCorner(node =>
    {
        Matrix3 inverse = Frames[node].Inverse();
        Point row = inverse * Point.Along(rowComponent), column = inverse * Point.Along(columnComponent);
        return Rule.Weights[node] * Matrix3.Outer(row, column);
    });

    /// <summary>Builds the matrix on a corner's functions that has a given 3 × 3 block for each node.</summary>
    public DenseMatrix OnCorner(Func<int, Matrix3> ofNode)
    {
        var matrix = new DenseMatrix(3 * NodeCount, 3 * NodeCount);
        for (int node = 0; node < NodeCount; node++)
        {
            Matrix3 block = ofNode(node);
            for (int entry = 0; entry < 9; entry++)
            {
                matrix[Function(0, entry / 3, node), Function(0, entry % 3, node)] = block[entry / 3, entry % 3];
            }
        }

        return matrix;
    }

    private double Mirrored(double x) => Field == FieldKind.Electric ? x : 1 - x;

    private double CubeWeight(int node) =>
        Line.Weights[Index(node, 0)] * Line.Weights[Index(node, 1)] * Line.Weights[Index(node, 2)];

    /// <summary>
    /// Says whether a function belongs to an edge, a face or the corner alone. Its index there counts along the
    /// component first and then across it, which gives the same number from either side of a face.
    /// </summary>
    private DofPlace Place(int function)
    {
        var (row, node) = Math.DivRem(function, NodeCount);
        var (corner, component) = Math.DivRem(row, 3);
        int along = Index(node, component), j = Index(node, (component + 1) % 3), k = Index(node, (component + 2) % 3);
        int n = Line.Count, p = n - 1;
        if (j + k == 0)
        {
            return new(DofEntity.Edge, corner, along);
        }

        if (j * k == 0)
        {
            return new(DofEntity.Face, corner, (j + k - 1) * n + along);
        }

        return new(DofEntity.Corner, corner, ((component * p + j - 1) * p + k - 1) * n + along);
    }
}
