namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// The damping rates of the perfectly matched layer in time stepping. The layer stretches each of its axes by
/// s = κ + σ / (α + ∂t), where the rate σ is quadratic in the depth and α is a frequency shift. The mesh has already
/// been stretched by the real factor κ (see <see cref="StretchedMesh"/>), which leaves the rate σ / κ. Everything
/// follows from the layer's thickness L, the fastest wave speed c in it, and how well the mesh resolves it.
/// </summary>
internal sealed class LayerProfile
{
    /// <summary>
    /// The value of ∫σ dx / c across the layer. A wave at the angle θ to the normal returns with the amplitude exp(−2
    /// Attenuation cos θ).
    /// </summary>
    private const double Attenuation = 12;

    /// <summary>The most attenuation for each unknown across the layer. More reflects, and can be unstable.</summary>
    private const double AttenuationPerUnknown = 1.3;

    /// <summary>
    /// The value of α L / c. It keeps static fields from growing, and halves the attenuation at a wavelength of 21 L.
    /// </summary>
    private const double Shift = 0.3;

    /// <summary>
    /// The ratio γ / σ, where the smoothing rate γ damps the <see cref="RoughPart"/> of the scalar field.
    /// </summary>
    private const double SmoothingShare = 0.5;

    private readonly WaveSystem system;
    private readonly MatchedLayer layer;

    // This is σ at the back of the layer.
    private readonly double scale;

    // For each vertex, this is the highest rate in its dual cell, the region around it. The scalar field of every cell
    // at that vertex couples to the vector field there.
    private readonly double[] rateAround;

    public LayerProfile(WaveSystem system, MatchedLayer layer, int order)
    {
        this.system = system;
        this.layer = layer;
        Mesh mesh = system.Mesh;
        int[] inside = LayerCells.Inside(mesh, layer);
        double fastest = inside.Select(Speed).DefaultIfEmpty().Max();
        double resolved = AttenuationPerUnknown * LayerCells.UnknownsAcross(mesh, layer, order);
        scale = 3 * Math.Min(Attenuation, resolved) * fastest / layer.Thickness;
        Alpha = Shift * fastest / layer.Thickness;
        rateAround = new double[mesh.Vertices.Length];
        foreach (int inLayer in inside)
        {
            RecordRates(inLayer);
        }

        Cells = [.. Enumerable.Range(0, mesh.CellCount)
            .Where(cell => Smoothing(cell) > 0 && !(layer.IsFormat1 && mesh.IsCurved(cell)))];
        Neighbours = [.. Cells.Except(inside)];
    }

    /// <summary>The cells in the layer and those that touch them.</summary>
    public int[] Cells { get; }

    /// <summary>The cells among <see cref="Cells"/> that only touch the layer's own.</summary>
    public int[] Neighbours { get; }

    /// <summary>The layer's frequency shift α.</summary>
    public double Alpha { get; }

    public bool IsRadial => layer is RadialLayer;

    /// <summary>
    /// Whether sources in the layer are stretched with it. They are not in a run that is resumed from a checkpoint of
    /// format 1.
    /// </summary>
    public bool StretchesSources => !layer.IsFormat1;

    /// <summary>
    /// Returns the layer's axes at a point, as columns, and the rate along each. In a radial layer the rate around the
    /// circle is ∫σ dr / r.
    /// </summary>
    public (Matrix3 Axes, Point Rates) At(CornerPoint point)
    {
        var (axes, moved, curvature) = layer.At(system.Metric.Map(point).Position);
        double first = layer.RealStretch.Inverse(Math.Abs(moved.X));
        double second = layer.RealStretch.Inverse(Math.Abs(moved.Y));
        double integral = scale * layer.Thickness * Math.Pow(first, 3) / 3;
        return (axes, new(Rate(first), Rate(second) + curvature * integral));
    }

    /// <summary>Returns the smoothing rate γ of a cell.</summary>
    public double Smoothing(int cell)
    {
        double rate = 0;
        foreach (int vertex in system.Mesh.VerticesOf(cell))
        {
            rate = Math.Max(rate, rateAround[system.Mesh.Site(vertex)]);
        }

        return SmoothingShare * rate;
    }

    /// <summary>
    /// Returns a lower bound for the stable time step τ with the layer, which is stepped explicitly. At the highest
    /// frequency the stretch and the smoothing leave the scalar field at least the share (1 − (σ + α) τ / 2)² − γ τ / 2
    /// of its mass, and that must exceed (τ / τ₀)².
    /// </summary>
    /// <param name="without">The stable step τ₀ without the layer.</param>
    public double StableStep(double without)
    {
        double highest = Math.Max(rateAround.Max(), Enumerable.Range(0, 65).Max(i => Rate(i / 64.0)));
        double rate = highest + Alpha, linear = rate + SmoothingShare * highest / 2;
        return 2 / (linear + Math.Sqrt(linear * linear - rate * rate + 4 / (without * without)));
    }

    /// <summary>Returns σ / κ at a depth between 0 and 1.</summary>
    private double Rate(double depth) => scale * (depth * depth) / layer.RealStretch.Slope(depth);

    /// <summary>
    /// Returns the fastest wave speed at a cell's centre, and refuses a material that the layer cannot hold.
    /// </summary>
    private double Speed(int cell)
    {
        Point centre = system.Mesh.Centre(cell);
        Matrix3 epsilon = system.Media[cell].Permittivity.At(centre);
        return epsilon.XY == 0 && (!IsRadial || epsilon.XX == epsilon.YY)
            ? 1 / Math.Sqrt(Math.Min(epsilon.XX, epsilon.YY) * system.Media[cell].Permeability.At(centre).ZZ)
            : throw new InputException(
                $"The PML reaches a material with off-diagonal entries along its axes at {centre}, "
                + "where it would be unstable. Keep that material out of the layer.");
    }

    /// <summary>
    /// Raises the highest rate around each of a cell's vertices to the rates on the cell's part at that vertex.
    /// </summary>
    private void RecordRates(int cell)
    {
        Point[] outline = [default, CellShape.OnSide(0, 0.5), system.Mesh.Shape.Centre, CellShape.OnSide(1, 0.5)];
        ReadOnlySpan<int> vertices = system.Mesh.VerticesOf(cell);
        for (int corner = 0; corner < vertices.Length; corner++)
        {
            foreach (Point xi in outline)
            {
                Point rates = At(new(cell, corner, xi)).Rates;
                int site = system.Mesh.Site(vertices[corner]);
                rateAround[site] = Math.Max(rateAround[site], Math.Max(rates.X, rates.Y));
            }
        }
    }
}
