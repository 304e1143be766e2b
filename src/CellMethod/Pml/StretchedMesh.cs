namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// Applies the real part of a perfectly matched layer's coordinate stretch, which lets evanescent waves fade, by moving
/// the mesh's vertices in the layer outward. Such a stretch is matched exactly, and a straight cell stays straight, so
/// it keeps its cheap inverse mass.
/// </summary>
internal static class StretchedMesh
{
    /// <summary>
    /// The depth, as a share of the layer's thickness, from which the mesh is stretched. Waves that the longer cells
    /// would reflect have faded by then.
    /// </summary>
    private const double Start = 0.55;

    // The layer grows by its thickness for every seven unknowns across it beyond eight, up to six times.
    private const double UnknownsNeeded = 8;
    private const double UnknownsPerThickness = 7;
    private const double MostExtension = 6;

    /// <summary>
    /// Returns the system with a layer, which is stretched as far as its resolution and the cells' shapes allow.
    /// </summary>
    public static WaveSystem WithLayer(this WaveSystem system, MatchedLayer layer, int order)
    {
        Mesh mesh = system.Mesh;
        double start = Math.Max(Start, LayerCells.DeepestStraddling(mesh, layer));
        double spare = (LayerCells.UnknownsAcross(mesh, layer, order) - UnknownsNeeded) / UnknownsPerThickness;
        double wanted = layer.IsFormat1 ? 0 : Math.Min(spare, MostExtension) * (1 - start) / (1 - Start);
        for (double extension = wanted; extension > 0.1; extension *= 0.7)
        {
            MatchedLayer stretched = layer with { RealStretch = new(start, extension) };
            Mesh moved = Move(mesh, stretched);
            if (LayerCells.Inside(mesh, layer).All(cell => KeepsItsShape(mesh, moved, cell)))
            {
                return system with { Layer = stretched, StretchedMesh = moved };
            }
        }

        return system with { Layer = layer };
    }

    /// <summary>
    /// Returns the stretched mesh. A curved cell's nodes move with its vertices, linearly, so that it still fits its
    /// straight neighbours.
    /// </summary>
    private static Mesh Move(Mesh mesh, MatchedLayer layer)
    {
        double Along(double depth) => Math.Sign(depth) * layer.RealStretch.Displacement(Math.Abs(depth));
        Point Displacement(Point position)
        {
            var (axes, depths, _) = layer.At(position);
            return layer.Thickness * (axes * new Point(Along(depths.X), Along(depths.Y)));
        }

        CurvedCell Curved(CurvedCell curved, int cell)
        {
            Point[] moves = [.. Enumerable.Range(0, 3).Select(corner => Displacement(mesh.Vertex(cell, corner)))];
            var linear = CurvedCell.Interpolate(
                curved.Order, at => moves[0] + at.X * (moves[1] - moves[0]) + at.Y * (moves[2] - moves[0]));
            return curved with { Nodes = [.. curved.Nodes.Zip(linear.Nodes, (node, move) => node + move)] };
        }

        Point[] vertices = Array.ConvertAll(mesh.Vertices, vertex => vertex + Displacement(vertex));
        return new(mesh.Shape, vertices, mesh.CellVertices, mesh.Twins)
        {
            Seams = mesh.Seams,
            CurvedCells =
                mesh.CurvedCells?.Select((curved, cell) => curved is null ? null : Curved(curved, cell)).ToArray(),
        };
    }

    /// <summary>
    /// Tells whether a cell bears the stretch. It must not get much thinner, which would shorten the time step, and a
    /// parallelogram must stay one.
    /// </summary>
    private static bool KeepsItsShape(Mesh mesh, Mesh moved, int cell)
    {
        static double Height(Matrix3 jacobian) =>
            jacobian.Determinant / Math.Sqrt(jacobian.X.Dot(jacobian.X) + jacobian.Y.Dot(jacobian.Y));
        Matrix3 frame = moved.CornerFrame(cell, 0);
        Point skew = moved.Vertex(cell, 2) - moved.Vertex(cell, 0) - frame * mesh.Shape.ToCell(2, default);
        bool isAffine = skew.Length <= 1e-9 * Height(frame);
        IEnumerable<CornerPoint> verticesAndMidpoints = Enumerable.Range(0, mesh.Shape.Corners).SelectMany(
            corner => new CornerPoint[] { new(cell, corner, default), new(cell, corner, CellShape.OnSide(0, 0.5)) });
        return isAffine && verticesAndMidpoints
            .All(point => Height(moved.Map(point).Jacobian) >= 0.8 * Height(mesh.Map(point).Jacobian));
    }
}
