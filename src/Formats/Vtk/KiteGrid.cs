using KiteVerify.Problems.Meshing;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Provides the arrays of a VTK file for the fields on this MPI rank's cells. A kite is the part of a cell at one of
/// its vertices, on which the fields are polynomials. Each kite becomes one Lagrange quadrilateral of VTK, and they
/// share no points, so the jumps of the fields are kept.
/// </summary>
/// <remarks>
/// A kite is a bilinear image of the square, so a polynomial of degree p on it has degree p in each of the square's
/// coordinates, and VTK's cells hold the fields exactly. Only the vector field on a curved cell, which is rational, is
/// interpolated. The four corners of a tetrahedron become Lagrange hexahedra. Their fields are rational too: they are
/// exact at the points, and interpolated between them at the element's degree.
/// </remarks>
internal sealed class KiteGrid
{
    // These are VTK's numbers for the types of cell.
    private const byte LinearQuadrilateral = 9;
    private const byte LinearHexahedron = 12;
    private const byte LagrangeQuadrilateral = 70;
    private const byte LagrangeHexahedron = 72;

    private readonly Mesh mesh;
    private readonly int[] cells;
    private readonly int degree;

    // These are the nodes of a VTK cell in the reference kite's coordinates, in VTK's order.
    private readonly Point[] points;
    private readonly KiteSampler real;
    private readonly KiteSampler? imaginary;
    private readonly VtkFields names;

    public KiteGrid(ICellFields fields, VtkFields names)
    {
        this.names = names;
        mesh = fields.Discretization.System.Mesh;
        cells = fields.Discretization.Partition.OwnedCells;
        degree = Math.Max(fields.Discretization.Element.Order, mesh.CurvedCells?.Max(cell => cell?.Order) ?? 1);
        points = IsSolid
            ? [.. SolidLattice(degree).Select(node => CornerCube.Map(1.0 / degree * node).Position)]
            : [.. Lattice(degree).Select(node =>
                mesh.Shape.FromUnitSquare((double)node.I / degree, (double)node.J / degree))];
        real = new(fields, points);
        imaginary = names.Imaginary is { } other ? new(other, points) : null;
    }

    public bool IsSolid => mesh.Dimension == 3;

    public int KiteCount => cells.Length * mesh.Shape.Corners;

    public long PointCount => (long)KiteCount * points.Length;

    public VtkArray[] Points => [VtkArray.Of<double>("Points", 3, points.Length, FillPositions, names.LengthUnit)];

    /// <summary>
    /// The arrays of the two fields. A mode's vector field is stored divided by i, so its real part is minus the stored
    /// imaginary part, and its imaginary part is the stored real part.
    /// </summary>
    public VtkArray[] PointData
    {
        get
        {
            if (imaginary is null)
            {
                return [Magnetic("", real), Electric("", real, 1)];
            }

            return
            [
                Magnetic("_re", real),
                Magnetic("_im", imaginary),
                names.IsSnapshot ? Electric("_re", real, 1) : Electric("_re", imaginary, -1),
                names.IsSnapshot ? Electric("_im", imaginary, 1) : Electric("_im", real, 1),
            ];
        }
    }

    public VtkArray[] CellData
    {
        get
        {
            int[] numbers = Array.ConvertAll(mesh.RegionOfCells(), index => index < 0 ? 0 : mesh.Regions[index].Number);
            return [VtkArray.Of<int>("region", 1, 1, (kite, to) => to[0] = numbers[Cell(kite)])];
        }
    }

    public VtkArray[] Cells =>
    [
        VtkArray.Of<long>("connectivity", 1, points.Length, FillConnectivity),
        VtkArray.Of<long>("offsets", 1, 1, (kite, to) => to[0] = (kite + 1L) * points.Length),
        VtkArray.Of<byte>("types", 1, 1, (_, to) => to[0] = CellType),
    ];

    private byte CellType => (IsSolid, degree) switch
    {
        (true, 1) => LinearHexahedron,
        (true, _) => LagrangeHexahedron,
        (false, 1) => LinearQuadrilateral,
        (false, _) => LagrangeQuadrilateral,
    };

    /// <summary>
    /// Returns the nodes of a quadrilateral of degree n in VTK's order: the corners; the bottom, right, top and left
    /// edge, each along its axis; and the interior row by row.
    /// </summary>
    private static (int I, int J)[] Lattice(int n)
    {
        IEnumerable<int> inner = Enumerable.Range(1, n - 1);
        return
        [
            (0, 0), (n, 0), (n, n), (0, n),
            .. inner.Select(i => (i, 0)), .. inner.Select(j => (n, j)), .. inner.Select(i => (i, n)),
            .. inner.Select(j => (0, j)),
            .. inner.SelectMany(j => inner.Select(i => (i, j))),
        ];
    }

    /// <summary>
    /// Returns the nodes of a hexahedron of degree n in VTK's order: the corners and then the edges of the bottom and
    /// of the top; the upright edges; the faces across x, y and z; and the interior. In a file of version 1.0 the
    /// upright edge at (0, n) comes before that at (n, n), and VTK 9 swaps them.
    /// </summary>
    private static Point[] SolidLattice(int n)
    {
        int[] ends = [0, n], inner = [.. Enumerable.Range(1, n - 1)];
        var square = Lattice(n);
        return
        [
            .. from k in ends from at in square[..4] select new Point(at.I, at.J, k),
            .. from k in ends from at in square[4..(4 * n)] select new Point(at.I, at.J, k),
            .. from j in ends from i in ends from k in inner select new Point(i, j, k),
            .. from i in ends from k in inner from j in inner select new Point(i, j, k),
            .. from j in ends from k in inner from i in inner select new Point(i, j, k),
            .. from k in ends.Concat(inner) from at in square[(4 * n)..] select new Point(at.I, at.J, k),
        ];
    }

    private static void Put(Point value, Span<double> to) => (to[0], to[1], to[2]) = (value.X, value.Y, value.Z);

    private int Cell(int kite) => cells[kite / mesh.Shape.Corners];

    private int Corner(int kite) => kite % mesh.Shape.Corners;

    private VtkArray Magnetic(string suffix, KiteSampler sampler) => VtkArray.Of<double>(
        names.MagneticName + suffix,
        IsSolid ? 3 : 1,
        points.Length,
        IsSolid
            ? (kite, to) => FillVector(sampler, FieldKind.Magnetic, 1, kite, to)
            : (kite, to) => FillScalar(sampler, kite, to),
        names.MagneticUnit);

    private VtkArray Electric(string suffix, KiteSampler sampler, int sign) => VtkArray.Of<double>(
        names.ElectricName + suffix,
        3,
        points.Length,
        (kite, to) => FillVector(sampler, FieldKind.Electric, sign, kite, to),
        names.ElectricUnit);

    private void FillPositions(int kite, Span<double> to)
    {
        bool curved = mesh.IsCurved(Cell(kite));
        var (vertex, frame) = mesh.Map(new(Cell(kite), Corner(kite), default));
        for (int point = 0; point < points.Length; point++)
        {
            Point at = curved
                ? mesh.Map(new(Cell(kite), Corner(kite), points[point])).Position
                : vertex + frame * points[point];
            Put(at, to[(3 * point)..]);
        }
    }

    private void FillVector(KiteSampler sampler, FieldKind field, int sign, int kite, Span<double> to)
    {
        ReadOnlySpan<Point> vectors = sampler.Vectors(Cell(kite), Corner(kite), field);
        for (int point = 0; point < vectors.Length; point++)
        {
            Put(names.ToUser(FieldValue.Of(field, sign * vectors[point]))[field], to[(3 * point)..]);
        }
    }

    private void FillScalar(KiteSampler sampler, int kite, Span<double> to)
    {
        ReadOnlySpan<double> scalars = sampler.Scalars(Cell(kite), Corner(kite));
        for (int point = 0; point < to.Length; point++)
        {
            to[point] = names.ToUser(new(0, 0, scalars[point])).Scalar;
        }
    }

    private static void FillConnectivity(int kite, Span<long> to)
    {
        for (int point = 0; point < to.Length; point++)
        {
            to[point] = (long)kite * to.Length + point;
        }
    }
}
