namespace KiteVerify.CellMethod;

/// <summary>
/// The rates of a matched layer, whose stretch is s_x = 1 + σ_x / (α + ∂t) with σ_x quadratic in the depth, and s_y alike.
/// They follow from the thickness L, the fastest wave speed c in it and its resolution. The mesh need not follow its face.
/// </summary>
internal sealed class LayerProfile
{
    /// <summary>∫σ dx / c. A wave that meets the layer at an angle θ returns with the amplitude exp(−2 Attenuation cos θ).</summary>
    private const double Attenuation = 12;

    /// <summary>The most attenuation for each of the (p + 1) L / h unknowns across the layer. More reflects, and can be unstable.</summary>
    private const double AttenuationPerUnknown = 1.3;

    /// <summary>α L / c. It keeps static fields from growing, and halves the attenuation at a wavelength of 21 L.</summary>
    private const double Shift = 0.3;

    /// <summary>γ / σ, where γ is the rate at which the <see cref="RoughPart"/> of the scalar is damped.</summary>
    private const double SmoothingShare = 0.5;

    private readonly Mesh mesh;
    private readonly MatchedLayer layer;
    private readonly Point low;
    private readonly Point high;
    private readonly double highestRate;

    // By vertex: the greatest depth in its dual cell, where the vector lives that its cells' scalars couple to.
    private readonly double[] depthAround;

    public LayerProfile(WaveSystem system, MatchedLayer layer, int order)
    {
        (mesh, this.layer) = (system.Mesh, layer);
        (low, high) = mesh.BoundingBox();
        depthAround = new double[mesh.Vertices.Length];
        int[] inside = [.. Enumerable.Range(0, mesh.CellCount).Where(Reaches)];
        double fastest = inside.Select(cell => Speed(system, cell)).DefaultIfEmpty().Max();
        double meanSize = inside.Select(cell => Math.Sqrt(mesh.CornerFrame(cell, 0).Determinant)).DefaultIfEmpty(1).Average();
        highestRate = 3 * Math.Min(Attenuation, AttenuationPerUnknown * (order + 1) * layer.Thickness / meanSize) * fastest / layer.Thickness;
        Forgetting = Shift * fastest / layer.Thickness;
        Array.ForEach(inside, RecordDepths);
        Cells = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => !mesh.IsCurved(cell) && Smoothing(cell) > 0)];
        Fringe = [.. Cells.Except(inside)];
    }

    /// <summary>The cells in the layer and those that touch them.</summary>
    public int[] Cells { get; }

    /// <summary>Those that only touch.</summary>
    public int[] Fringe { get; }

    /// <summary>α.</summary>
    public double Forgetting { get; }

    /// <summary>(σ_x, σ_y).</summary>
    public Point Rates(Point position)
    {
        var (x, y) = Depth(position);
        return highestRate * new Point(x * x, y * y);
    }

    /// <summary>γ.</summary>
    public double Smoothing(int cell)
    {
        double depth = 0;
        foreach (int vertex in mesh.CellVertices.AsSpan(cell * mesh.Shape.Corners, mesh.Shape.Corners))
        {
            depth = Math.Max(depth, depthAround[vertex]);
        }

        return SmoothingShare * highestRate * depth * depth;
    }

    /// <summary>
    /// The limit of the step with the layer, which is explicit. At the highest frequency the stretch and the smoothing leave
    /// the scalar a share (1 − (σ + α) τ / 2)² − γ τ / 2 of its mass at least, and that must exceed (τ / τ₀)².
    /// </summary>
    public double StableStep(double without)
    {
        double rate = highestRate + Forgetting, linear = rate + SmoothingShare * highestRate / 2;
        return 2 / (linear + Math.Sqrt(linear * linear - rate * rate + 4 / (without * without)));
    }

    private static double Speed(WaveSystem system, int cell)
    {
        Point centre = system.Mesh.Centre(cell);
        if (system.Mesh.IsCurved(cell))
        {
            throw new InputException($"The PML reaches a curved cell at {centre}. Keep curved boundaries out of the layer, or make it thinner.");
        }

        Matrix2 epsilon = system.Media[cell].VectorMass.At(centre);
        return epsilon.XY == 0
            ? 1 / Math.Sqrt(Math.Min(epsilon.XX, epsilon.YY) * system.Media[cell].ScalarMass.At(centre))
            : throw new InputException(
                $"The PML reaches a material with off-diagonal entries at {centre}, where it would be unstable. Keep that material out of the layer.");
    }

    // A cell whose edge lies on the layer's face, up to the rounding of a mesh file, stays outside.
    private bool Reaches(int cell) => Enumerable.Range(0, mesh.Shape.Corners).Any(corner => Depth(mesh.Vertex(cell, corner)).Length > 1e-6);

    private void RecordDepths(int cell)
    {
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            ref double deepest = ref depthAround[mesh.CellVertices[cell * mesh.Shape.Corners + corner]];
            foreach (Point xi in (ReadOnlySpan<Point>)[default, CellShape.OnSide(0, 0.5), mesh.Shape.Centre, CellShape.OnSide(1, 0.5)])
            {
                var (x, y) = Depth(mesh.Map(new(cell, corner, xi)).Position);
                deepest = Math.Max(deepest, Math.Max(x, y));
            }
        }
    }

    // From 0 at the layer's face to 1 at the bounding box.
    private Point Depth(Point position)
    {
        double Into(BoxSides side, double distance) => (layer.Sides & side) != 0 ? Math.Max(0, 1 - distance / layer.Thickness) : 0;
        return new(
            Math.Max(Into(BoxSides.Left, position.X - low.X), Into(BoxSides.Right, high.X - position.X)),
            Math.Max(Into(BoxSides.Bottom, position.Y - low.Y), Into(BoxSides.Top, high.Y - position.Y)));
    }
}
