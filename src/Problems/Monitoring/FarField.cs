using System.Numerics;
using KiteVerify.Problems.FarFields;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// The field far from a device in the plane, including the device's images in mirror walls. The scalar field (Hz, Ez or
/// p) tends to F exp(ikr) / √r, where F depends on the direction, k is the wave number, and r is the distance from the
/// origin, in metres with SI units. Each method takes the index of one of the monitors' frequencies, and returns a
/// value for each of <see cref="Angles"/>.
/// </summary>
public sealed class FarField
{
    private readonly Transforms transforms;
    private readonly FarCurve curve;
    private readonly MonitoredCurve monitored;
    private readonly Dictionary<int, Complex[]> patterns = [];
    private readonly int outward;
    private readonly double radius;
    private double[]? intensity;

    internal FarField(Transforms transforms)
    {
        this.transforms = transforms;
        curve = transforms.Plan.FarCurve!;
        monitored = transforms.Plan.Curves[curve.Name];
        int count = transforms.Plan.Monitors.FarFieldAngles;
        Angles = [.. Enumerable.Range(0, count).Select(index => 360.0 * index / count)];

        // The sign of the area that the curve encloses gives its orientation. Seen from a point on the mirror walls,
        // they add nothing to that area.
        outward = Math.Sign(
            monitored.Points.Sum(point => (point.Position - curve.Mirrors.Centre).CrossZ(point.Element)));
        Point[] all = [.. curve.Mirrors.Images.SelectMany(_ => monitored.Points, (image, point) =>
            image.Turn * point.Position + image.Shift)];
        radius = (all.Aggregate(Point.Max) - all.Aggregate(Point.Min)).Length / 2;
    }

    /// <summary>The evenly spaced directions of the results, in degrees from +x toward +y.</summary>
    public IReadOnlyList<double> Angles { get; }

    /// <summary>The number of copies of the device: itself and its mirror images.</summary>
    internal int Copies => curve.Mirrors.Images.Count;

    private Model Model => transforms.Plan.Model;

    /// <summary>
    /// Returns the complex amplitude F at each angle. For a run in time it is a Fourier transform, as at a probe.
    /// </summary>
    public IReadOnlyList<Complex> Amplitude(int frequency) =>
        [.. Pattern(frequency).Select(value => Model.Fields[2].Scale * Math.Sqrt(Model.Scales.Length) * value)];

    /// <summary>
    /// Returns the directivity at each angle: |F|² divided by its mean over the whole circle. If a mirror wall is a
    /// real ground plane and not a plane of symmetry, the true directivity is twice this.
    /// </summary>
    public IReadOnlyList<double> Directivity(int frequency)
    {
        double mean = MeanSquare(frequency);
        return [.. Pattern(frequency).Select(value => Square(value) / mean)];
    }

    /// <summary>
    /// Returns the bistatic scattering width 2π |F|² / |incident field|² at each angle, in metres with SI units.
    /// </summary>
    /// <exception cref="InputException">The problem has no plane wave.</exception>
    public IReadOnlyList<double> ScatteringWidth(int frequency)
    {
        intensity ??= Model.Incident is null
            ? throw new InputException("the problem has no plane wave, so it has no scattering width.")
            : transforms.Intensity();
        double factor = PowerPerSquare(frequency) / intensity[frequency];
        return [.. Pattern(frequency).Select(value => factor * Square(value))];
    }

    /// <summary>Returns the power that is radiated in all directions, in the units of a flux.</summary>
    internal double Power(int frequency) => PowerPerSquare(frequency) * MeanSquare(frequency);

    private static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    private double Omega(int frequency) => Math.Tau * transforms.Frequencies[frequency] / Model.Scales.Frequency;

    private double PowerPerSquare(int frequency) =>
        Math.Tau * transforms.PowerFactor * curve.Medium(Omega(frequency)).VectorPerScalar;

    /// <summary>
    /// Returns the mean of |F|² over the circle. As a function of the angle, |F|² has no harmonics far beyond 2k ×
    /// radius, so that many angles give its mean exactly.
    /// </summary>
    private double MeanSquare(int frequency)
    {
        double needed = 2.2 * Omega(frequency) * curve.Medium(Omega(frequency)).Index * radius + 40;
        return (needed > Angles.Count ? Integrate(frequency, (int)needed) : Pattern(frequency)).Average(Square);
    }

    /// <summary>Returns F at each of <see cref="Angles"/> in the solver's units. It is computed only once.</summary>
    private Complex[] Pattern(int frequency)
    {
        lock (patterns)
        {
            if (!patterns.TryGetValue(frequency, out Complex[]? pattern))
            {
                pattern = Integrate(frequency, Angles.Count);
                patterns[frequency] = pattern;
            }

            return pattern;
        }
    }

    /// <summary>
    /// Evaluates the near-to-far-field integral F(d) = √(k / 8πi) ∮ (d·n f + √(ε/μ) u·t) exp(−ik d·x) ds in
    /// <paramref name="count"/> evenly spaced directions d, over the curve and its images. Here f is the scalar field,
    /// u the vector field, n the curve's outward normal and t its tangent.
    /// </summary>
    private Complex[] Integrate(int frequency, int count)
    {
        PlainMedium medium = curve.Medium(Omega(frequency));
        double k = Omega(frequency) * medium.Index;
        (CurvePoint Point, Complex Scalar, Complex Vector)[] terms =
        [
            .. from entry in monitored.Points.Index()
               let re = transforms.Value(monitored.First + entry.Index, frequency, imaginary: false)
               let im = transforms.Value(monitored.First + entry.Index, frequency, imaginary: true)
               let along = new Complex(entry.Item.Element.Dot(re.Electric), entry.Item.Element.Dot(im.Electric))
               select (entry.Item, new Complex(re.Scalar, im.Scalar), along / medium.VectorPerScalar),
        ];
        var pattern = new Complex[count];
        for (int angle = 0; angle < count; angle++)
        {
            var (sin, cos) = double.SinCosPi(2.0 * angle / count);
            foreach (var (turn, shift, sign) in curve.Mirrors.Images)
            {
                // An image radiates in a direction as the device does in the mirrored one.
                Point direction = new(cos, sin);
                Point mirrored = turn.Transposed() * direction;
                Complex sum = 0;
                foreach (var (point, scalar, vector) in terms)
                {
                    var (im, re) = Math.SinCos(-k * mirrored.Dot(point.Position));
                    sum += (mirrored.CrossZ(point.Element) * scalar + vector) * new Complex(re, im);
                }

                double size = outward * sign * Math.Sqrt(k / (8 * Math.PI));
                pattern[angle] += sum * Complex.FromPolarCoordinates(size, -k * direction.Dot(shift) - Math.PI / 4);
            }
        }

        return pattern;
    }
}
