using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// A mesh while its file is being read. The reader of every format adds nodes under their tags (their numbers in the
/// file) and cells of any shape and order, and then calls <c>Build</c>. Only then is the dimension known: if there are
/// tetrahedra, they are the mesh, and the regions of the plane cells become its surfaces.
/// </summary>
internal sealed class MeshDraft(string path, int fileBytes, MeshReading reading)
{
    // Single precision passes. A tilt of this size changes lengths by its square.
    private const double PlaneTolerance = 1e-6;

    // The z of each node is kept apart until it is known whether the mesh is plane.
    private readonly List<double> heights = [];
    private readonly int[] lastNodes = new int[10];
    private readonly NodeTags tags = new(fileBytes / sizeof(int));
    private readonly DraftCells cells = new();
    private readonly DraftCells tetrahedra = new();

    public MeshBuilder Builder { get; } = new(path, reading.Warn);

    public DraftLattice Lattice { get; } = new();

    /// <summary>The regions of a 3D mesh, as groups of the indices that <c>AddTetrahedron</c> returns.</summary>
    public GroupTable<int> Volumes { get; set; } = new();

    /// <summary>The plane cells that a region holds with their normal reversed.</summary>
    public HashSet<(int Region, int Cell)> Reversed { get; } = [];

    public bool HasCells => cells.Count > 0 || IsSolid;

    public bool IsSolid => tetrahedra.Count > 0;

    /// <summary>The vertices of the triangle that <c>ReadCell</c> read last.</summary>
    public ReadOnlySpan<int> LastVertices => lastNodes.AsSpan(0, 3);

    public void Warn(string message) => reading.Warn?.Invoke($"{path}: {message}");

    /// <summary>
    /// Records that a periodic mapping takes one node to another, by their tags. Tags that the file has not defined are
    /// ignored.
    /// </summary>
    public void AddCopy(int mapping, long original, long copy)
    {
        if (tags[original] >= 0 && tags[copy] >= 0)
        {
            Lattice.Copies.Add(mapping, new(tags[original], tags[copy]));
        }
    }

    public void WarnOfMissingEnd(string keyword) =>
        Warn($"the file does not close with \"{keyword}\", so it may be truncated.");

    /// <summary>Makes the error for 3D cells other than tetrahedra.</summary>
    public static InputException VolumeCells(MeshScanner place, string cells) => place.Error(
        $"the mesh has {cells}, and in 3D only tetrahedra are supported. Mesh with those: in Gmsh, "
        + "remove Recombine from surfaces and extrusions, and Mesh.RecombineAll and Mesh.SubdivisionAlgorithm.");

    public void AddNode(MeshScanner place, long tag, double x, double y, double z)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y) || !double.IsFinite(z))
        {
            throw place.Error($"node {tag} has a coordinate that is not a finite number.");
        }

        if (tags[tag] >= 0)
        {
            throw place.Error($"node {tag} is defined twice. Give each node a number of its own.");
        }

        tags.Add(tag, Builder.AddNode(new(x, y)));
        heights.Add(z);
    }

    /// <summary>
    /// Returns the index of the node with a tag, or throws an error that names the element which uses it.
    /// </summary>
    public int Node(MeshScanner place, long tag, long element)
    {
        int node = tags[tag];
        if (node >= 0)
        {
            return node;
        }

        throw place.Error(heights.Count == 0
            ? $"the mesh has no nodes, but element {element} needs them. Export it again with its nodes."
            : $"element {element} uses node {tag}, which the file does not define.");
    }

    public Segment ReadSegment(MeshScanner text, long number) =>
        new(Node(text, text.Integer(), number), Node(text, text.Integer(), number));

    /// <summary>Reads the 3, 4 or 6 node tags of a plane cell, adds the cell, and returns its index.</summary>
    /// <param name="number">The element's number in the file, for messages.</param>
    /// <param name="midpointsFaceVertices">
    /// Whether the format lists a triangle's midpoints by the vertex that each lies opposite.
    /// </param>
    public int ReadCell(MeshScanner text, long number, int count, bool midpointsFaceVertices)
    {
        for (int node = 0; node < count; node++)
        {
            bool shifted = midpointsFaceVertices && count == 6 && node >= 3;
            lastNodes[shifted ? 3 + (node + 1) % 3 : node] = Node(text, text.Integer(), number);
        }

        return AddCell(lastNodes.AsSpan(0, count), count == 4 ? 4 : 3, count == 6 ? 2 : 1, text.Origin(number));
    }

    /// <summary>Adds a cell whose nodes are in Gmsh's order: vertices, then edge by edge, then the interior.</summary>
    public int AddCell(ReadOnlySpan<int> nodes, int corners, int order, ElementOrigin origin) =>
        cells.Add(nodes, corners, order, origin);

    /// <summary>Reads the 4 or 10 node tags of a tetrahedron, adds it, and returns its index.</summary>
    /// <param name="midpoints">
    /// For each midpoint in the file's order, its place among the nodes in Gmsh's order.
    /// </param>
    public int ReadTetrahedron(MeshScanner text, long number, int count, ReadOnlySpan<int> midpoints)
    {
        for (int node = 0; node < count; node++)
        {
            lastNodes[node < 4 ? node : midpoints[node - 4]] = Node(text, text.Integer(), number);
        }

        return AddTetrahedron(lastNodes.AsSpan(0, count), count == 4 ? 1 : 2, text.Origin(number));
    }

    /// <summary>Adds a tetrahedron whose nodes are in Gmsh's order, and returns its index.</summary>
    public int AddTetrahedron(ReadOnlySpan<int> nodes, int order, ElementOrigin origin) =>
        tetrahedra.Add(nodes, 4, order, origin);

    /// <summary>Validates what was read and returns the finished mesh.</summary>
    public Mesh Build()
    {
        if (heights.Count == 0)
        {
            throw new InputException($"{path}: the mesh has no nodes. Mesh the geometry before saving it.");
        }

        if (IsSolid)
        {
            return BuildSolid();
        }

        if (HasCells && heights.Exists(z => z != heights[0]))
        {
            LayFlat();
        }

        CoordinateNoise? noise = cells.HasHighOrder && reading.Rules != Rules.Format1 ? Noise(cells) : null;
        int halved = cells.AddTo(Builder, noise);
        Mesh mesh = Builder.Build();
        mesh.DeclaredVectors = Lattice.Vectors(Builder.Node, Warn);
        mesh.DrawnCurves = Lattice.Curves;
        if (halved > 0)
        {
            reading.Note?.Invoke($"{path}: its {halved} quadrilaterals are split into two triangles each, "
                + "because not all cells are parallelograms.");
        }

        return mesh;
    }

    private Mesh BuildSolid()
    {
        for (int node = 0; node < heights.Count; node++)
        {
            Builder.MoveNode(node, Builder.Node(node) with { Z = heights[node] });
        }

        var surfaces = new GroupTable<Segment>();
        foreach (var (number, name, members) in Builder.Regions.Groups)
        {
            surfaces.Name(number, name ?? "");
            foreach (int cell in members)
            {
                surfaces.Add(number, Reversed.Contains((number, cell)) ? cells.Face(cell).Reversed : cells.Face(cell));
            }
        }

        Builder.Dimension = 3;
        Builder.Regions = Volumes;
        Builder.Curves = surfaces;
        tetrahedra.AddSolidsTo(Builder, tetrahedra.HasHighOrder ? Noise(tetrahedra) : null);
        if (!Lattice.Copies.IsEmpty)
        {
            Warn("its periodic sides are walls, because lattices exist in the plane only.");
        }

        return Builder.Build();
    }

    private double Coordinate(int node, int axis) =>
        axis switch { 0 => Builder.Node(node).X, 1 => Builder.Node(node).Y, _ => heights[node] };

    private CoordinateNoise Noise(DraftCells used) =>
        new(used.Nodes.Distinct().Select(Builder.Node).SelectMany(node => new[] { node.X, node.Y, node.Z }));

    /// <summary>
    /// Turns a mesh in a plane of constant x or y into the xy plane, and refuses one in which no coordinate is
    /// constant. Only the nodes of cells count, since an unused node may lie anywhere.
    /// </summary>
    private void LayFlat()
    {
        int[] axes = [0, 1, 2];
        int[] lowest = [.. axes.Select(axis => cells.Nodes.MinBy(node => Coordinate(node, axis)))];
        int[] highest = [.. axes.Select(axis => cells.Nodes.MaxBy(node => Coordinate(node, axis)))];

        // For each axis, X is the least coordinate and Y the greatest.
        Point[] range =
            [.. axes.Select(axis => new Point(Coordinate(lowest[axis], axis), Coordinate(highest[axis], axis)))];
        double extent = range.Max(ends => ends.Y - ends.X);
        bool IsConstant(int axis) =>
            range[axis].Y - range[axis].X <= PlaneTolerance * extent + CurvedGeometry.Rounding(range[axis]);
        if (IsConstant(2))
        {
            return;
        }

        if (!IsConstant(0) && !IsConstant(1))
        {
            string Place(int node) => $"{heights[node]} at {Builder.Node(node)} in element {cells.ElementAt(node)}";
            throw new InputException(
                $"{path}: the mesh is not planar in x and y: z is not constant, but {Place(lowest[2])} and "
                + $"{Place(highest[2])}. Put the surface in a plane of constant x, y or z. "
                + "If it bounds a solid, the tetrahedra are missing: mesh with gmsh -3, and give a Physical Volume.");
        }

        var (first, name) = IsConstant(1) ? (0, 'x') : (1, 'y');
        for (int node = 0; node < heights.Count; node++)
        {
            Builder.MoveNode(node, new(Coordinate(node, first), heights[node]));
        }

        reading.Note?.Invoke($"{path}: the mesh lies in the {name}z plane, so its ({name}, z) is taken as (x, y), "
            + "in the case and in all results.");
    }
}
