using KiteVerify.Problems.Meshing;

namespace KiteVerify.Formats.Meshes;

/// <summary>What all readers share: nodes by tag, the third coordinate, and elements of higher order.</summary>
internal sealed class MeshDraft(string path, int fileBytes, Action<string>? warn)
{
    private const double PlaneTolerance = 1e-9;

    private readonly List<double> heights = [];
    private readonly int[] lastNodes = new int[6];
    private readonly NodeTags tags = new(fileBytes / sizeof(int));
    private bool heightsDiffer;
    private (int Node, long Element) lowest = (-1, 0), highest = (-1, 0);
    private double extent;

    public MeshBuilder Builder { get; } = new(path, warn);

    public bool HasCells { get; private set; }

    /// <summary>Of the triangle that <see cref="ReadCell"/> read last.</summary>
    public ReadOnlySpan<int> LastVertices => lastNodes.AsSpan(0, 3);

    public void Warn(string message) => warn?.Invoke($"{path}: {message}");

    public void WarnOfPeriodicity() => Warn("periodic boundaries are not supported: the periodicity is ignored, and those sides are walls.");

    public void WarnOfMissingEnd(string keyword) => Warn($"the file does not close with \"{keyword}\", so it may be truncated.");

    public static InputException VolumeCells(MeshScanner place, string cells) =>
        place.Error($"the mesh has {cells}, so it is 3D. Only 2D meshes are supported: mesh a cross-section (in Gmsh: gmsh -2).");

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
        heightsDiffer |= z != heights[0];
    }

    public int Node(MeshScanner place, long tag, long element)
    {
        if (tags[tag] is >= 0 and var node)
        {
            return node;
        }

        throw place.Error(heights.Count == 0
            ? $"the mesh has no nodes, but element {element} needs them. Export it again with its nodes."
            : $"element {element} uses node {tag}, which the file does not define.");
    }

    public Segment ReadSegment(MeshScanner text, long number) => new(Node(text, text.Integer(), number), Node(text, text.Integer(), number));

    /// <summary>Reads 3, 4 or 6 node tags. Some formats list the midpoints of a triangle by the vertex that they face.</summary>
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
    public int AddCell(ReadOnlySpan<int> nodes, int corners, int order, ElementOrigin origin)
    {
        if (heightsDiffer || !HasCells)
        {
            NoteHeights(nodes, origin.Number);
        }

        HasCells = true;
        if (order == 1)
        {
            return Builder.AddCell(nodes, origin);
        }

        var points = new Point[nodes.Length];
        for (int node = 0; node < nodes.Length; node++)
        {
            points[node] = Builder.Node(nodes[node]);
        }

        if (corners == 4 && !HighOrderNodes.HasStraightSides(points, order))
        {
            throw new InputException(
                $"{path}: element {origin.Number} at {points[0]} is a curved quadrilateral. Only triangles can be curved: mesh with those.");
        }

        return Builder.AddCell(nodes[..corners], origin, corners == 3 ? HighOrderNodes.Triangle(points, order) : null);
    }

    public Mesh Build()
    {
        if (heights.Count == 0)
        {
            throw new InputException($"{path}: the mesh has no nodes. Mesh the geometry before saving it.");
        }

        if (HasCells && (heights[lowest.Node], heights[highest.Node]) is var (low, high)
            && high - low > PlaneTolerance * extent + CurvedGeometry.Rounding(new(low, high)))
        {
            throw new InputException(
                $"{path}: the mesh is not planar in x and y: z is not constant, but {low} at {Builder.Node(lowest.Node)} in element " +
                $"{lowest.Element} and {high} at {Builder.Node(highest.Node)} in element {highest.Element}. " +
                "Put the surface in a plane of constant z.");
        }

        return Builder.Build();
    }

    // Only the nodes of cells count: an unused one may lie anywhere.
    private void NoteHeights(ReadOnlySpan<int> nodes, long element)
    {
        foreach (int node in nodes)
        {
            lowest = lowest.Node < 0 || heights[node] < heights[lowest.Node] ? (node, element) : lowest;
            highest = highest.Node < 0 || heights[node] > heights[highest.Node] ? (node, element) : highest;
        }

        extent = Math.Max(extent, (Builder.Node(nodes[0]) - Builder.Node(lowest.Node)).Length);
        extent = Math.Max(extent, (Builder.Node(nodes[0]) - Builder.Node(nodes[1])).Length);
    }
}
