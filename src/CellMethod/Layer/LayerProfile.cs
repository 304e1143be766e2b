namespace KiteVerify.CellMethod;

/// <summary>The absorption rates σ_x(x) and σ_y(y) of a matched layer. They need no tuning, and the mesh need not follow the layer.</summary>
internal sealed class LayerProfile
{
    /// <summary>∫σ dx / c. A wave that meets the layer at an angle θ returns with the amplitude exp(−2 Attenuation cos θ).</summary>
    public static double Attenuation = 12;

    public static int Power = 2;

    public static double Smoothing = 0.5;

    private readonly MatchedLayer layer;
    private readonly Point low;
    private readonly Point high;

    public LayerProfile(WaveSystem system, MatchedLayer layer)
    {
        this.layer = layer;
        (low, high) = system.Mesh.BoundingBox();
        Cells = [.. Enumerable.Range(0, system.Mesh.CellCount).Where(cell => Reaches(system.Mesh, cell))];
        double fastest = Cells.Select(cell => Speed(system, cell)).DefaultIfEmpty().Max();
        HighestRate = (Power + 1) * Attenuation * fastest / layer.Thickness;
    }

    public int[] Cells { get; }

    public double HighestRate { get; }

    /// <summary>
    /// The limit of the step with the layer, which is explicit. At the highest frequency, z = −1, the stretch 1 + σ τ / (z − 1)
    /// and the smoothing γ leave the scalar a share (1 − σ τ / 2)² − γ τ / 2 of its mass, and that must exceed (τ / τ₀)².
    /// </summary>
    public double StableStep(double without)
    {
        double linear = (1 + Smoothing / 2) * HighestRate;
        return 2 / (linear + Math.Sqrt(linear * linear - HighestRate * HighestRate + 4 / (without * without)));
    }

    public Point Rates(Point position)
    {
        Point depth = Depth(position);
        return HighestRate * new Point(Math.Pow(depth.X, Power), Math.Pow(depth.Y, Power));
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
            : throw new InputException($"The PML reaches a material with off-diagonal entries at {centre}, where it would be unstable. Keep that material out of the layer.");
    }

    private bool Reaches(Mesh mesh, int cell)
    {
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            // A cell whose edge lies on the layer's face, up to the rounding of a mesh file, stays outside.
            if (Depth(mesh.Vertex(cell, corner)).Length > 1e-6)
            {
                return true;
            }
        }

        return false;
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
