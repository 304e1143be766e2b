using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Verification.Specimens;

/// <summary>
/// Builds awkward but valid meshes for the random test problems of <c>kite verify</c>. It distorts a grid and then, as
/// a <c>Recipe</c> asks, adds slivers (very thin cells), adds spokes (further edges at one vertex, the "hub"), and
/// removes cells to leave holes.
/// </summary>
internal sealed class RandomMesh
{
    private const double SliverWidth = 0.05;

    private readonly Random random;
    private readonly MeshBuilder builder;
    private List<int[]> cells = [];

    private RandomMesh(Random random, int dimension)
    {
        this.random = random;
        builder = new("a random mesh") { Dimension = dimension };
    }

    public static Mesh Create(Recipe recipe, CellShape shape, Random random)
    {
        var draft = new RandomMesh(random, shape.Dimension);
        if (shape == CellShape.Triangle)
        {
            draft.AddTriangles(recipe);
        }
        else if (shape == CellShape.Parallelogram)
        {
            draft.AddParallelograms(recipe);
        }
        else
        {
            draft.AddTetrahedra(recipe);
        }

        Repeat(Math.Min(recipe.Holes, draft.cells.Count - 1), draft.PunchHole);
        foreach (int[] cell in draft.cells.Take(recipe.Cells))
        {
            draft.builder.AddCell(cell);
        }

        return draft.builder.Build();
    }

    /// <summary>
    /// Returns the same tetrahedra with one random edge bent into a parabola. The bulge is a small fraction of the
    /// lowest height among the cells around that edge, which become curved.
    /// </summary>
    public static Mesh Bent(Mesh mesh, Random random)
    {
        double Height(int corner) =>
            1 / (mesh.CornerFrame(corner / 4, corner % 4).Inverse().Transposed() * new Point(1, 1, 1)).Length;
        int[] ends = mesh.VerticesOfFacet(random.Next(mesh.Twins.Length))[..2];
        bool Bends(int cell) => mesh.VerticesOf(cell).Contains(ends[0]) && mesh.VerticesOf(cell).Contains(ends[1]);
        double lowest = Enumerable.Range(0, mesh.Twins.Length).Where(corner => Bends(corner / 4)).Min(Height);
        Point bulge = 0.3 * lowest * random.NextPoint(3);
        CurvedCell Curve(int cell) => CurvedCell.Interpolate(2, dimension: 3, map: xi =>
        {
            double[] weights = [1 - xi.X - xi.Y - xi.Z, xi.X, xi.Y, xi.Z];
            double Weight(int vertex) => weights[mesh.VerticesOf(cell).IndexOf(vertex)];
            return mesh.Map(new(cell, 0, xi)).Position + Weight(ends[0]) * Weight(ends[1]) * bulge;
        });
        return new(mesh.Shape, mesh.Vertices, mesh.CellVertices)
        {
            CurvedCells = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => Bends(cell) ? Curve(cell) : null)],
        };
    }

    private static void Repeat(int times, Action action)
    {
        for (int i = 0; i < times; i++)
        {
            action();
        }
    }

    private void AddTriangles(Recipe recipe)
    {
        foreach (int[] square in Grid(recipe, (i, j) => new Point(i, j) + 0.2 * random.NextPoint()))
        {
            int turn = random.Next(2);
            cells.Add([square[turn], square[turn + 1], square[turn + 2]]);
            cells.Add([square[turn], square[turn + 2], square[(turn + 3) % 4]]);
        }

        int hub = recipe.Columns + 2;
        Repeat(recipe.Spokes, () => AddSpoke(hub));
        Repeat(recipe.Slivers, AddSliver);
    }

    /// <summary>
    /// Adds the tetrahedra of a distorted box, ordered by their distance from a point near the hub. A recipe keeps only
    /// the first few, and in this order they still surround an edge or a vertex.
    /// </summary>
    private void AddTetrahedra(Recipe recipe)
    {
        Mesh box = MeshShapes.Box(recipe.Columns, recipe.Rows, 2, 1);
        foreach (Point vertex in box.Vertices)
        {
            builder.AddNode(vertex + 0.12 * random.NextPoint(3));
        }

        cells.AddRange(box.CellVertices.Chunk(4));
        int hub = Array.IndexOf(box.Vertices, new(1, 1, 1));
        Point focus = builder.Node(hub) + 0.5 * random.NextPoint(3);
        List<int[]> Nearest() => [.. cells.OrderBy(cell => (Mean(cell) - focus).Length)];
        Repeat(recipe.Spokes, () => AddSpoke(hub));
        foreach (int[] cell in Nearest().Take(recipe.Slivers))
        {
            Point face = Mean(cell[1..]);
            Split(cell, cell, builder.AddNode(face + SliverWidth * (builder.Node(cell[0]) - face)));
        }

        cells = Nearest();
    }

    private Point Mean(int[] nodes) => 1.0 / nodes.Length * nodes.Select(builder.Node).Aggregate((a, b) => a + b);

    /// <summary>
    /// Adds parallelograms. In any grid of parallelograms, vertex (i, j) is the sum of point i of one polyline and
    /// point j of another, so two random polylines define the mesh.
    /// </summary>
    private void AddParallelograms(Recipe recipe)
    {
        Point[] across = Polyline(recipe.Columns, new(1, 0), thin: recipe.Slivers > 0);
        Point[] up = Polyline(recipe.Rows, new(0, 1), thin: recipe.Slivers > 1);
        cells.AddRange(Grid(recipe, (i, j) => across[i] + up[j]));
    }

    private Point[] Polyline(int steps, Point direction, bool thin)
    {
        var points = new Point[steps + 1];
        int thinStep = thin ? random.Next(steps) : -1;
        for (int step = 0; step < steps; step++)
        {
            points[step + 1] = points[step]
                + (step == thinStep ? SliverWidth : 1) * (direction + 0.3 * random.NextPoint());
        }

        return points;
    }

    /// <summary>
    /// Adds the grid's nodes to the builder, and returns the four nodes of each square, counter-clockwise.
    /// </summary>
    private List<int[]> Grid(Recipe recipe, Func<int, int, Point> position)
    {
        int width = recipe.Columns + 1;
        for (int node = 0; node < width * (recipe.Rows + 1); node++)
        {
            builder.AddNode(position(node % width, node / width));
        }

        return [.. from j in Enumerable.Range(0, recipe.Rows)
                   from first in Enumerable.Range(j * width, recipe.Columns)
                   select new[] { first, first + 1, first + width + 1, first + width }];
    }

    /// <summary>
    /// Halves the longest edge that faces the hub, and the cells around that edge. The hub gains an edge.
    /// </summary>
    private void AddSpoke(int hub)
    {
        int[] ends = cells.Where(cell => cell.Contains(hub)).Select(cell => cell.Except([hub]).Take(2).ToArray())
            .MaxBy(edge => (builder.Node(edge[0]) - builder.Node(edge[1])).Length)!;
        int middle = builder.AddNode(0.5 * (builder.Node(ends[0]) + builder.Node(ends[1])));
        foreach (int[] cell in cells.Where(cell => ends.All(cell.Contains)).ToList())
        {
            Split(cell, ends, middle);
        }
    }

    /// <summary>Splits a random triangle in three at a point close to one edge, unless it is already small.</summary>
    private void AddSliver()
    {
        int[] cell = cells[random.Next(cells.Count)];
        Point edge = 0.5 * (builder.Node(cell[0]) + builder.Node(cell[1]));
        if (Math.Abs((builder.Node(cell[0]) - edge).CrossZ(builder.Node(cell[2]) - edge)) > SliverWidth)
        {
            Split(cell, cell, builder.AddNode(edge + SliverWidth * (builder.Node(cell[2]) - edge)));
        }
    }

    /// <summary>
    /// Replaces a cell by several copies. In each copy, the new node takes the place of one of <c>replaced</c>.
    /// </summary>
    private void Split(int[] cell, int[] replaced, int node)
    {
        cells.Remove(cell);
        cells.AddRange(replaced.Select(old => Array.ConvertAll(cell, vertex => vertex == old ? node : vertex)));
    }

    /// <summary>
    /// Draws two cells and removes the one with more neighbours, so that most holes lie inside the mesh.
    /// </summary>
    private void PunchHole() =>
        cells.Remove(random.GetItems([.. cells], 2).MaxBy(cell => cells.Count(other => other.Intersect(cell).Any()))!);
}
