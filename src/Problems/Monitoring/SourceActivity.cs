using System.Numerics;
using KiteVerify.Problems.Models;
using MathNet.Numerics.IntegralTransforms;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Finds out, before a run in time, when its sources end and how high their spectrum reaches. The end tells when a
/// ring-down may start or the run may stop on decay. The spectrum tells how often the monitors must sample.
/// </summary>
internal sealed class SourceActivity
{
    /// <summary>A signal or a spectrum under this share of its peak counts as zero.</summary>
    private const double Negligible = 1e-8;

    // A signal that lasts more steps than this is not transformed, so its bandwidth is unknown.
    private const int LongestAnalysed = 1 << 19;
    private const int PointsPerFormula = 32;

    private readonly double step;

    // This is the highest frequency of any source, in the user's units. It is infinite if it is not known.
    private readonly double bandwidth;

    public SourceActivity(Model model, Schedule schedule)
    {
        step = schedule.Step;
        bandwidth = model.Initial is null ? 0 : double.PositiveInfinity;
        double solverStep = step / model.Scales.Time;
        Source[] sources = [.. model.Sources.Except(model.Incident?.Sources ?? [])];
        IEnumerable<Func<double, double>> signals = sources.OfType<SeparableSource>().Select(source => source.Signal);
        foreach (Func<double, double> signal in signals.Concat(model.Incident?.Signals ?? []))
        {
            double AtStep(long index) => signal(index * solverStep);
            long end = End(AtStep, schedule.Steps);
            QuietFrom = Math.Max(QuietFrom, end);
            bandwidth = double.IsFinite(bandwidth) ? Math.Max(bandwidth, CyclesPerStep(AtStep, end) / step) : bandwidth;
        }

        foreach (GeneralSource source in sources.OfType<GeneralSource>())
        {
            Point[] points = Witnesses(source.Support, model.Mesh);
            long end = End(index => points.Max(at => Size(source.Value(at, index * solverStep))), schedule.Steps);

            // A formula that vanishes at all these points may act between them, at any time.
            QuietFrom = Math.Max(QuietFrom, end > 0 ? end : schedule.Steps + 1);
            bandwidth = double.PositiveInfinity;
        }
    }

    /// <summary>
    /// The first step from which no source acts. It lies beyond the last step if the sources act to the end.
    /// </summary>
    public long QuietFrom { get; }

    /// <summary>
    /// Returns a number of steps between samples that leaves the frequencies up to <paramref name="highest"/> free of
    /// aliasing. The fields hold only the frequencies of the sources, so a sampling rate of highest + bandwidth would
    /// just do. This takes at least twice that rate.
    /// </summary>
    public long Cadence(double highest) =>
        (long)Math.Clamp(1 / (2 * (highest + Math.Max(bandwidth, highest)) * step), 1, int.MaxValue);

    /// <summary>
    /// Returns the step from which a signal stays negligible. Every step is looked at up to about the millionth, and
    /// from there on the intervals grow with the time.
    /// </summary>
    private static long End(Func<long, double> signal, long steps)
    {
        double peak = 0;
        long end = 0;
        for (long index = 0, stride = 1; index <= steps; index += stride, stride = 1 + (index >> 20))
        {
            double size = Math.Abs(signal(index));
            peak = Math.Max(peak, size);
            end = size <= Negligible * peak ? end : index + stride;
        }

        return end;
    }

    /// <summary>
    /// Returns the highest frequency in a signal, in cycles per step. The signal is faded out smoothly after its end,
    /// so that a signal which the run cuts off shows its own spectrum and not that of the cut.
    /// </summary>
    private static double CyclesPerStep(Func<long, double> signal, long end)
    {
        if (end is 0 or > LongestAnalysed)
        {
            return end == 0 ? 0 : double.PositiveInfinity;
        }

        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * end))];
        for (int index = 0; index < 2 * end; index++)
        {
            spectrum[index] = signal(index) * MathNet.Numerics.SpecialFunctions.Erfc(10 * ((double)index / end - 1.5));
        }

        Fourier.Forward(spectrum);
        double floor = Negligible * spectrum.Max(value => value.Magnitude);
        int lastBin = Array.FindLastIndex(spectrum, spectrum.Length / 2, value => !(value.Magnitude <= floor));
        return (lastBin + 1.0) / spectrum.Length;
    }

    private static double Size(FieldValue value) => value.Electric.Length + value.Magnetic.Length;

    /// <summary>
    /// Returns a few points spread over a source's support. A source that is a general formula in space and time is
    /// followed at these points alone.
    /// </summary>
    public static Point[] Witnesses(SourceSupport support, Mesh mesh)
    {
        Point OnEdge(int edge) => mesh.Dimension == 3
            ? OrientedSurface.PositionOn(mesh, edge, 0.4, 0.27)
            : mesh.Map(OrientedCurve.PointOn(mesh, edge, 0.4)).Position;
        Point[] all = support switch
        {
            PointSupport point => [point.At],
            CurveSupport curve => [.. curve.Edges.Select(edge => OnEdge(edge.Edge))],
            TracedSupport curve => [.. curve.Points.Select(point => point.Position)],
            DrivenWallSupport wall => [.. wall.Edges.Select(OnEdge)],
            _ => [.. ((RegionSupport)support).Cells.Select(mesh.Centre)],
        };
        return [.. all.Chunk((all.Length + PointsPerFormula - 1) / PointsPerFormula)
            .Select(chunk => chunk[chunk.Length / 2])];
    }
}
