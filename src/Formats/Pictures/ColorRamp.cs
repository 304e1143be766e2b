using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A colour map that interpolates linearly between evenly spaced colours, for positions from 0 to 1. It replaces
/// ScottPlot's own blend, which reads past its last colour for positions just below 1.
/// </summary>
internal sealed class ColorRamp(params Color[] stops) : IColormap
{
    public string Name => "Ramp";

    public Color GetColor(double position)
    {
        double scaled = double.IsNaN(position) ? 0 : Math.Clamp(position, 0, 1) * (stops.Length - 1);
        int below = Math.Min((int)scaled, stops.Length - 2);
        return stops[below].MixedWith(stops[below + 1], scaled - below);
    }
}
