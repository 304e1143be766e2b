namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// Says where a perfectly matched layer (PML) lies, and along which axes it stretches space. The layer absorbs outgoing
/// waves. Its "face" is its inner boundary and its "back" the outer one.
/// </summary>
/// <param name="Thickness">The thickness L, in mesh units.</param>
internal abstract record MatchedLayer(double Thickness)
{
    /// <summary>The real part of the layer's stretch, which damps evanescent fields.</summary>
    public RealStretch RealStretch { get; init; }

    /// <summary>
    /// For problems at one frequency: a wave fades by the factor exp(−Attenuation) on its way to the back. If it is
    /// null, the layer attenuates as much as its cells allow.
    /// </summary>
    public double? Attenuation { get; init; }

    /// <summary>
    /// Whether the layer behaves as checkpoints of format 1 expect: without a real stretch, stretched sources or the
    /// smoothing of curved cells.
    /// </summary>
    public bool IsFormat1 { get; init; }

    /// <summary>Returns how deep a point lies in the layer: 0 outside it, and 1 at its back.</summary>
    public double Depth(Point position)
    {
        Point depths = At(position).Depths;
        return Math.Max(Math.Abs(depths.X), Math.Abs(depths.Y));
    }

    /// <summary>Returns the layer's axes at a point, and the point's depth along each.</summary>
    public abstract LayerPoint At(Point position);
}

/// <summary>A point in the coordinates of a matched layer.</summary>
/// <param name="Axes">The directions of stretching: two orthogonal unit vectors, as columns.</param>
/// <param name="Depths">
/// How far the point lies beyond the face along each axis, divided by L. It is negative on the side that the axis
/// points away from.
/// </param>
/// <param name="Curvature">The curvature of the line on which the depth along the first axis is constant.</param>
internal readonly record struct LayerPoint(Matrix3 Axes, Point Depths, double Curvature);

/// <summary>A matched layer that fills the outer part of a box, on some of its sides.</summary>
internal sealed record BoxLayer(double Thickness, BoxSides Sides, (Point Min, Point Max) Box)
    : MatchedLayer(Thickness)
{
    public override LayerPoint At(Point position)
    {
        var (fromMin, toMax) = (position - Box.Min, Box.Max - position);
        Point depths = new(
            DepthFromSide(BoxSides.Right, toMax.X) - DepthFromSide(BoxSides.Left, fromMin.X),
            DepthFromSide(BoxSides.Top, toMax.Y) - DepthFromSide(BoxSides.Bottom, fromMin.Y));
        return new(Matrix3.Identity, depths, 0);
    }

    private double DepthFromSide(BoxSides side, double distance) =>
        (Sides & side) != 0 ? Math.Max(0, 1 - distance / Thickness) : 0;
}

/// <summary>A matched layer that fills the outer ring of a disk.</summary>
internal sealed record RadialLayer(double Thickness, Point Centre, double Radius)
    : MatchedLayer(Thickness)
{
    public override LayerPoint At(Point position)
    {
        double r = (position - Centre).Length, depth = 1 - (Radius - r) / Thickness;
        Point outward = 1 / r * (position - Centre);
        return depth > 0
            ? new(Matrix3.FromColumns(outward, new(-outward.Y, outward.X)), new(depth, 0), 1 / r)
            : new(Matrix3.Identity, default, 0);
    }
}

/// <summary>A choice among the four sides of a rectangle.</summary>
[Flags]
internal enum BoxSides
{
    Left = 1,
    Right = 2,
    Bottom = 4,
    Top = 8,
    All = Left | Right | Bottom | Top,
}
