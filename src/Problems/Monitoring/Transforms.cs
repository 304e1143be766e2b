using System.Numerics;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Holds the complex fields at all monitored points and frequencies, and derives fluxes, far fields and port waves from
/// them in the user's units. The fields are either Fourier transforms of a run in time or amplitudes of steady states.
/// Below, u is the solver's vector field, f its other field (a scalar in the plane), and a parameter named
/// <c>frequency</c> is an index into <see cref="Frequencies"/>.
/// </summary>
/// <param name="plan">The points and the frequencies.</param>
/// <param name="integrals">
/// The values in the solver's units. Each frequency has the real parts at all points, then the imaginary parts. The
/// incident plane wave follows the last point, as in <see cref="FourierObserver"/>.
/// </param>
internal sealed class Transforms(MonitoredPoints plan, double[] integrals)
{
    public MonitoredPoints Plan => plan;

    public IReadOnlyList<double> Frequencies => plan.Monitors.Frequencies;

    public FarField? FarField => field ??= plan.FarCurve is null ? null : new(this);

    /// <summary>The waves through the ports of a run in time, or null for steady states and without ports.</summary>
    public Scattering? Scattering => field ??= SplitAtPorts();

    private double[] Integrals => integrals;

    /// <summary>
    /// The factor from the integral Re ∫ f* u·t ds to a flux in the user's units. A transform counts both signs of the
    /// frequency, which gives 2. A steady state takes the mean over a period, which gives 1/2.
    /// </summary>
    public double PowerFactor => (plan.AreSteady ? 0.5 : 2) * plan.Model.Scales.Power;

    /// <summary>Returns one field component at a monitored point, in the user's units.</summary>
    public Complex Field(ScaledField field, int point, int frequency) =>
        new(field.Of(Value(point, frequency, imaginary: false)), field.Of(Value(point, frequency, imaginary: true)));

    /// <summary>
    /// Returns the flux through a curve at each frequency. For a run it is 2 Re ∫ f* u·t ds with the tangent t, or 2 Re
    /// ∫ (u × f*)·n dS on a surface with the normal n: the energy that has crossed, per unit of frequency from 0 to ∞.
    /// For a steady state it is a quarter of that, which is the mean power.
    /// </summary>
    public double[] Flux(string curve) => ByFrequency(frequency =>
    {
        MonitoredCurve monitored = plan.Curves[curve];
        double sum = 0;
        foreach (var (index, point) in monitored.Points.Index())
        {
            double Through(FieldValue value) => plan.Model.Mesh.Dimension == 3
                ? point.Element.Dot(value.Electric.Cross(value.Magnetic))
                : value.Scalar * point.Element.Dot(value.Electric);
            sum += Through(Value(monitored.First + index, frequency, imaginary: false))
                + Through(Value(monitored.First + index, frequency, imaginary: true));
        }

        return PowerFactor * sum;
    });

    /// <summary>Returns the incident plane wave's flux per unit length, at each frequency.</summary>
    public double[] Intensity() => ByFrequency(frequency =>
    {
        double real = Stored(plan.Places.Count, frequency, imaginary: false).Scalar;
        double imaginary = Stored(plan.Places.Count, frequency, imaginary: true).Scalar;
        return PowerFactor * (real * real + imaginary * imaginary)
            * plan.Model.Incident!.VectorPerScalar / plan.Model.Scales.Length;
    });

    /// <summary>Returns the flux divided by the intensity, which is a length, in metres with SI units.</summary>
    public double[] CrossSection(string curve) => [.. Flux(curve).Zip(Intensity(), (flux, whole) => flux / whole)];

    /// <summary>
    /// Returns the transforms of the difference between this run and another with the same points and frequencies.
    /// </summary>
    public Transforms Minus(Transforms other) =>
        new(plan, [.. integrals.Zip(other.Integrals, (own, others) => own - others)]);

    private double[] ByFrequency(Func<int, double> value) => [.. Enumerable.Range(0, Frequencies.Count).Select(value)];

    /// <summary>
    /// Returns the real or the imaginary part of the fields at a point, in the solver's units, corrected for
    /// <see cref="MonitoredPoints.ScalarGain"/>.
    /// </summary>
    public FieldValue Value(int point, int frequency, bool imaginary)
    {
        FieldValue value = Stored(point, frequency, imaginary);
        return value with { Magnetic = 1 / plan.ScalarGain(frequency) * value.Magnetic };
    }

    private Scattering? SplitAtPorts()
    {
        if (plan.AreSteady || plan.Model.Ports is not { } ports)
        {
            return null;
        }

        int first = plan.FirstOfPorts;
        PowerWaves[] WavesAt(double omega, int frequency) => ports.Split(omega, point =>
            (Value(first + point, frequency, imaginary: false), Value(first + point, frequency, imaginary: true)));
        PowerWaves[][] waves = [.. ports.Omegas.Select((omega, frequency) => WavesAt(omega, frequency))];
        return new Scattering(ports, waves, matrices: null);
    }

    private FieldValue Stored(int point, int frequency, bool imaginary)
    {
        int index = (2 * frequency + (imaginary ? 1 : 0)) * (plan.Places.Count + 1) + point;
        return FieldValue.Unpack(integrals.AsSpan(index * plan.ValuesPerPoint, plan.ValuesPerPoint));
    }
}
