using System.Runtime.InteropServices;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Holds the cells that a reader finds in a mesh file, of any shape and geometry order. A mesh has cells of one shape
/// only, so they are passed on to the <c>MeshBuilder</c> once all are known, with quadrilaterals split into triangles
/// if need be.
/// </summary>
internal sealed class DraftCells
{
    private readonly List<int> nodes = [];
    private readonly List<Cell> cells = [];
    private readonly Point[] buffer = new Point[byte.MaxValue];

    public int Count => cells.Count;

    public bool HasHighOrder { get; private set; }

    /// <summary>The node indices of all cells, one cell after another.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    /// <summary>Stores a cell whose nodes are in Gmsh's order, and returns its index.</summary>
    public int Add(ReadOnlySpan<int> cellNodes, int corners, int order, ElementOrigin origin)
    {
        cells.Add(new(origin, nodes.Count, (byte)cellNodes.Length, (byte)corners, (byte)order));
        nodes.AddRange(cellNodes);
        HasHighOrder |= order > 1;
        return cells.Count - 1;
    }

    /// <summary>Returns the file's number for the first element that has the given node.</summary>
    public long ElementAt(int node) => cells.Find(cell => NodesOf(cell).Contains(node)).Origin.Number;

    /// <summary>
    /// Adds the cells to a plane mesh. Unless all cells are parallelograms, each quadrilateral is split into two
    /// triangles. Returns how many were split.
    /// </summary>
    public int AddTo(MeshBuilder builder, CoordinateNoise? noise)
    {
        bool split = !cells.TrueForAll(cell => cell.Corners == 4 && Quadrilateral(cell).IsParallelogram);
        builder.Reserve(cells.Count);

        // Regions refer to cells by index, so every cell keeps its own, and the second halves come last.
        var halved = new List<(int Cell, int Corner)>();
        foreach (var (index, cell) in cells.Index())
        {
            if (cell.Corners == 4 && split)
            {
                halved.Add((index, Diagonal(Quadrilateral(cell), NodesOf(cell))));
                AddHalf(cell, halved[^1].Corner);
            }
            else
            {
                bool isCurved = cell is { Corners: 3, Order: > 1 };
                CurvedCell? geometry = isCurved ? HighOrderNodes.Simplex(Points(cell), cell.Order) : null;
                builder.AddCell(NodesOf(cell)[..cell.Corners], cell.Origin, geometry);
            }
        }

        var secondHalves =
            halved.ToDictionary(half => half.Cell, half => AddHalf(cells[half.Cell], half.Corner + 2));
        foreach (var (_, _, members) in secondHalves.Count == 0 ? [] : builder.Regions.Groups)
        {
            members.AddRange([.. members.Where(secondHalves.ContainsKey).Select(cell => secondHalves[cell])]);
        }

        return halved.Count;

        Quadrilateral Quadrilateral(Cell cell) => new(Points(cell), cell.Order);

        int AddHalf(Cell cell, int corner)
        {
            ReadOnlySpan<int> at = NodesOf(cell);
            CurvedCell? geometry = Quadrilateral(cell).Half(corner);
            return builder.AddCell([at[corner], at[(corner + 1) % 4], at[(corner + 2) % 4]], cell.Origin, geometry);
        }

        ReadOnlySpan<Point> Points(Cell cell) => PointsOf(cell, cell.Corners, builder, noise);
    }

    /// <summary>Adds the cells as tetrahedra.</summary>
    public void AddSolidsTo(MeshBuilder builder, CoordinateNoise? noise)
    {
        builder.Reserve(cells.Count);
        foreach (Cell cell in cells)
        {
            CurvedCell? geometry = cell.Order == 1 ? null
                : HighOrderNodes.Simplex(PointsOf(cell, 6, builder, noise), cell.Order, 4);
            builder.AddCell(NodesOf(cell)[..4], cell.Origin, geometry);
        }
    }

    /// <summary>
    /// Returns a triangle as a face on a surface of a 3D mesh. A quadrilateral gives a degenerate face, which matches
    /// no tetrahedron.
    /// </summary>
    public Segment Face(int cell)
    {
        ReadOnlySpan<int> at = NodesOf(cells[cell]);
        return new(at[0], at[1], at[cells[cell].Corners == 3 ? 2 : 0]);
    }

    /// <summary>
    /// Returns the corner, 0 or 1, whose diagonal gives the better triangles. A tie goes to the diagonal through the
    /// lowest node, so that a cell which is listed twice is cut the same way.
    /// </summary>
    private static int Diagonal(Quadrilateral cell, ReadOnlySpan<int> nodes)
    {
        int usual = Math.Min(nodes[0], nodes[2]) < Math.Min(nodes[1], nodes[3]) ? 0 : 1;
        return cell.Merit(1 - usual) > cell.Merit(usual) + 1e-6 ? 1 - usual : usual;
    }

    /// <summary>
    /// Returns the positions of a cell's nodes, cleared of rounding noise. They lie in a buffer that the next call
    /// overwrites.
    /// </summary>
    private ReadOnlySpan<Point> PointsOf(Cell cell, int edges, MeshBuilder builder, CoordinateNoise? noise)
    {
        for (int node = 0; node < cell.Nodes; node++)
        {
            buffer[node] = builder.Node(nodes[cell.Start + node]);
        }

        Span<Point> points = buffer.AsSpan(0, cell.Nodes);
        return noise is null ? points : points[..noise.Straighten(points, cell.Corners, edges, cell.Order)];
    }

    private ReadOnlySpan<int> NodesOf(Cell cell) => CollectionsMarshal.AsSpan(nodes).Slice(cell.Start, cell.Nodes);

    /// <summary>A cell whose <c>Nodes</c> node indices begin at <c>Start</c> in the shared list.</summary>
    private readonly record struct Cell(ElementOrigin Origin, int Start, byte Nodes, byte Corners, byte Order);
}
