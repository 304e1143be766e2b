using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Blends evenly spaced colours. ScottPlot's own blend reads past its last colour for positions just below 1.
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
