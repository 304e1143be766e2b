using System.Numerics;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// The transformed fields of a run, or steady amplitudes, and what follows from them, in the user's units.
/// </summary>
/// <param name="plan">Their points and frequencies.</param>
/// <param name="integrals">As <see cref="FourierObserver"/> lays them out.</param>
internal sealed class Transforms(MonitoredPoints plan, double[] integrals)
{
    public MonitoredPoints Plan => plan;

    public IReadOnlyList<double> Frequencies => plan.Monitors.Frequencies;

    public FarField? FarField => field ??= plan.FarCurve is null ? null : new(this);

    /// <summary>The waves through a run's ports.</summary>
    public Scattering? Scattering => field ??= plan.AreSteady || plan.Model.Ports is not { } ports ? null : new(
        ports,
        [.. ports.Omegas.Select((omega, k) => ports.Split(omega, point =>
            (Value(plan.FirstOfPorts + point, k, imaginary: false),
                Value(plan.FirstOfPorts + point, k, imaginary: true))))],
        matrices: null);

    private double[] Integrals => integrals;

    // A transform counts both signs of the frequency, and a steady state the mean over a period.
    public double PowerFactor => (plan.AreSteady ? 0.5 : 2) * plan.Model.Scales.Power;

    public Complex Field(ScaledField field, int point, int frequency) =>
        new(field.Of(Value(point, frequency, imaginary: false)), field.Of(Value(point, frequency, imaginary: true)));

    /// <summary>
    /// 2 Re ∫ f* u·t ds, or 2 Re ∫ (u × f*)·n dS: the energy that has crossed, per unit of frequency from 0 to ∞.
    /// Of a steady state, a quarter of that: the mean power.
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

    /// <summary>The incident plane wave's flux per unit length.</summary>
    public double[] Intensity() => ByFrequency(frequency =>
    {
        double real = Stored(plan.Places.Count, frequency, imaginary: false).Scalar;
        double imaginary = Stored(plan.Places.Count, frequency, imaginary: true).Scalar;
        return PowerFactor * (real * real + imaginary * imaginary)
            * plan.Model.Incident!.VectorPerScalar / plan.Model.Scales.Length;
    });

    /// <summary>The flux over the intensity: a length, in metres with SI units.</summary>
    public double[] CrossSection(string curve) => [.. Flux(curve).Zip(Intensity(), (flux, whole) => flux / whole)];

    /// <summary>The transforms of the difference from another run with the same points and frequencies.</summary>
    public Transforms Minus(Transforms other) =>
        new(plan, [.. integrals.Zip(other.Integrals, (own, others) => own - others)]);

    private double[] ByFrequency(Func<int, double> value) => [.. Enumerable.Range(0, Frequencies.Count).Select(value)];

    public FieldValue Value(int point, int frequency, bool imaginary)
    {
        FieldValue value = Stored(point, frequency, imaginary);
        return value with { Magnetic = 1 / plan.ScalarGain(frequency) * value.Magnetic };
    }

    private FieldValue Stored(int point, int frequency, bool imaginary)
    {
        int index = (2 * frequency + (imaginary ? 1 : 0)) * (plan.Places.Count + 1) + point;
        return FieldValue.Unpack(integrals.AsSpan(index * plan.ValuesPerPoint, plan.ValuesPerPoint));
    }
}
