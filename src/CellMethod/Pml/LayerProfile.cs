namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// The rates of a matched layer. Along each axis it stretches by s = κ + σ / (α + ∂t), with σ
/// quadratic in the depth. The mesh has been stretched by κ already, which leaves the rate σ / κ.
/// All follows from the thickness L, the fastest wave speed c in the layer and its resolution.
/// </summary>
internal sealed class LayerProfile
{
    /// <summary>∫σ dx / c. A wave at the angle θ returns with the amplitude exp(−2 Attenuation cos θ).</summary>
    private const double Attenuation = 12;

    /// <summary>The most attenuation for each unknown across the layer. More reflects, and can be unstable.</summary>
    private const double AttenuationPerUnknown = 1.3;

    /// <summary>
    /// α L / c. It keeps static fields from growing, and halves the attenuation at a wavelength of 21 L.
    /// </summary>
    private const double Shift = 0.3;

    /// <summary>γ / σ, where γ is the rate at which the <see cref="RoughPart"/> of the scalar is damped.</summary>
    private const double SmoothingShare = 0.5;

    private readonly WaveSystem system;
    private readonly MatchedLayer layer;

    // σ at the back.
    private readonly double scale;

    // By vertex: the highest rate in its dual cell, where the vector lives that its cells' scalars couple to.
    private readonly double[] rateAround;

    public LayerProfile(WaveSystem system, MatchedLayer layer, int order)
    {
        (this.system, this.layer) = (system, layer);
        Mesh mesh = system.Mesh;
        int[] inside = LayerCells.Inside(mesh, layer);
        double fastest = inside.Select(Speed).DefaultIfEmpty().Max();
        double resolved = AttenuationPerUnknown * LayerCells.UnknownsAcross(mesh, layer, order);
        scale = 3 * Math.Min(Attenuation, resolved) * fastest / layer.Thickness;
        Alpha = Shift * fastest / layer.Thickness;
        rateAround = new double[mesh.Vertices.Length];
        Array.ForEach(inside, RecordRates);
        Cells = [.. Enumerable.Range(0, mesh.CellCount)
            .Where(cell => Smoothing(cell) > 0 && !(layer.IsFormat1 && mesh.IsCurved(cell)))];
        Neighbours = [.. Cells.Except(inside)];
    }

    /// <summary>The cells in the layer and those that touch them.</summary>
    public int[] Cells { get; }

    /// <summary>Those that only touch.</summary>
    public int[] Neighbours { get; }

    /// <summary>α, the complex frequency shift.</summary>
    public double Alpha { get; }

    public bool IsRadial => layer is RadialLayer;

    public bool StretchesSources => !layer.IsFormat1;

    /// <summary>The axes at a point, and the rate along each. Around a circle it is ∫σ dr / r.</summary>
    public (Matrix3 Axes, Point Rates) At(CornerPoint point)
    {
        var (axes, moved, curvature) = layer.At(system.Metric.Map(point).Position);
        double first = layer.RealStretch.Inverse(Math.Abs(moved.X));
        double second = layer.RealStretch.Inverse(Math.Abs(moved.Y));
        double integral = scale * layer.Thickness * Math.Pow(first, 3) / 3;
        return (axes, new(Rate(first), Rate(second) + curvature * integral));
    }

    /// <summary>γ.</summary>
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
    /// A lower bound for the stable step with the layer, which is explicit. At the highest frequency
    /// the stretch and the smoothing leave the scalar a share (1 − (σ + α) τ / 2)² − γ τ / 2 of its
    /// mass at least, and that must exceed (τ / τ₀)².
    /// </summary>
    public double StableStep(double without)
    {
        double highest = Math.Max(rateAround.Max(), Enumerable.Range(0, 65).Max(i => Rate(i / 64.0)));
        double rate = highest + Alpha, linear = rate + SmoothingShare * highest / 2;
        return 2 / (linear + Math.Sqrt(linear * linear - rate * rate + 4 / (without * without)));
    }

    private double Rate(double depth) => scale * (depth * depth) / layer.RealStretch.Slope(depth);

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
