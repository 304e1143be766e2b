using System.Runtime.InteropServices;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>The cells of a file, of any shape and order, until all are known and can be given one shape.</summary>
internal sealed class DraftCells
{
    private readonly List<int> nodes = [];
    private readonly List<Cell> cells = [];
    private readonly Point[] buffer = new Point[byte.MaxValue];

    public int Count => cells.Count;

    public bool HasHighOrder { get; private set; }

    /// <summary>Of all cells in turn.</summary>
    public IReadOnlyList<int> Nodes => nodes;

    public int Add(ReadOnlySpan<int> cellNodes, int corners, int order, ElementOrigin origin)
    {
        cells.Add(new(origin, nodes.Count, (byte)cellNodes.Length, (byte)corners, (byte)order));
        nodes.AddRange(cellNodes);
        HasHighOrder |= order > 1;
        return cells.Count - 1;
    }

    /// <summary>The number of the first element with this node.</summary>
    public long ElementAt(int node) => cells.Find(cell => NodesOf(cell).Contains(node)).Origin.Number;

    /// <summary>Unless all cells are parallelograms, quadrilaterals are halved. Returns how many were.</summary>
    public int AddTo(MeshBuilder builder, CoordinateNoise? noise)
    {
        bool split = !cells.TrueForAll(cell => cell.Corners == 4 && Quadrilateral(cell).IsParallelogram);
        builder.Reserve(cells.Count);

        // Every cell keeps its index, which its regions hold, so second halves come last.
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

        var second = halved.ToDictionary(half => half.Cell, half => AddHalf(cells[half.Cell], half.Corner + 2));
        foreach (var (_, _, members) in second.Count == 0 ? [] : builder.Regions.Groups)
        {
            members.AddRange([.. members.Where(second.ContainsKey).Select(cell => second[cell])]);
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

    /// <summary>A cell as a face of a surface. That of a quadrilateral matches no tetrahedron.</summary>
    public Segment Face(int cell)
    {
        ReadOnlySpan<int> at = NodesOf(cells[cell]);
        return new(at[0], at[1], at[cells[cell].Corners == 3 ? 2 : 0]);
    }

    // A tie goes to the lowest node, so that a cell which is listed twice is cut the same way.
    private static int Diagonal(Quadrilateral cell, ReadOnlySpan<int> nodes)
    {
        int usual = Math.Min(nodes[0], nodes[2]) < Math.Min(nodes[1], nodes[3]) ? 0 : 1;
        return cell.Merit(1 - usual) > cell.Merit(usual) + 1e-6 ? 1 - usual : usual;
    }

    /// <summary>They last until the next call.</summary>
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

    private readonly record struct Cell(ElementOrigin Origin, int Start, byte Nodes, byte Corners, byte Order);
}
