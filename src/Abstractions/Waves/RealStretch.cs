namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// The real part of the coordinate stretch of a perfectly matched layer, which is what damps evanescent fields. A depth
/// d, from 0 at the layer's inner face to 1 at its back, moves to d + Extension × ((d − Start) / (1 − Start))³ if it
/// lies beyond Start. The default value moves nothing.
/// </summary>
internal readonly record struct RealStretch(double Start, double Extension)
{
    /// <summary>Returns how far a depth moves, in units of the layer's thickness.</summary>
    public double Displacement(double depth) => Extension * Math.Pow(Beyond(depth), 3);

    /// <summary>Returns the stretch factor κ, the derivative of the moved depth with respect to the depth.</summary>
    public double Slope(double depth) => 1 + 3 * Extension * Math.Pow(Beyond(depth), 2) / (1 - Start);

    /// <summary>
    /// Returns the depth that moves to <paramref name="moved"/>. The map is convex, so Newton's method descends to that
    /// depth.
    /// </summary>
    public double Inverse(double moved)
    {
        double depth = moved;
        for (double change = 1; change > 1e-14; depth -= change)
        {
            change = (depth + Displacement(depth) - moved) / Slope(depth);
        }

        return depth;
    }

    private double Beyond(double depth) => Math.Max(0, depth - Start) / (1 - Start);
}
