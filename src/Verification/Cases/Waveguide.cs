using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// The time-domain test problem of the method's paper: the waveguide (0, 1) × (0, 2), shorted at its far end. Its
/// lowest mode is driven by Ez = sin(πx) × Signal(t) on y = 0, and Ez is recorded at the centre until t = <c>End</c>.
/// <c>Order</c> is the polynomial order.
/// </summary>
internal sealed record Waveguide(Func<double, double> Signal, int Order)
{
    public const double End = 4.6;

    private static readonly Point Centre = new(0.5, 1);

    public Problem Problem => new(Embedded.Mesh("waveguide.msh"))
    {
        Order = Order,
        Physics = Physics.Ez,
        Boundaries = [new("inlet", "driven") { Value = Inlet }],
        Probes = [new("centre", Centre.X, Centre.Y)],
    };

    /// <summary>The same problem as the TE10 mode of a 3D guide, of which the half x &lt; 1/2 is meshed.</summary>
    private Problem InSpace => new(MeshShapes.Box(0.5, 2, 0.5, 0.5))
    {
        Order = Order,
        Boundaries =
        [
            new("right", "pmc"),
            new("front", "driven") { Components = new Dictionary<string, Excitation> { ["Ez"] = Inlet } },
        ],
        Probes = [new("centre", Centre.X, Centre.Y, 0.1)],
    };

    private Excitation Inlet => Excitation.Separable((x, _) => Math.Sin(Math.PI * x), Signal);

    public static double[] Times(int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(k => k * End / intervals)];

    public double[] ExactTrace(int intervals) =>
        [.. Times(intervals).Select(t => new WaveguideField(Signal).Ez(Centre, t))];

    /// <summary>
    /// Runs the problem in the dimension of the subject's element, and returns Ez at the centre at the <c>Times</c>.
    /// </summary>
    public double[] Trace(Subject subject, int intervals, double? step = null)
    {
        using var experiment = new Experiment(subject, subject.Variant.Shape.Dimension == 2 ? Problem : InSpace);
        return experiment.Traces(End / intervals, intervals, step)[0];
    }

    /// <summary>Returns the largest absolute error of Ez at the centre, at the multiples of t = 0.2.</summary>
    public double Error(Subject subject, double? step = null) =>
        Errors.Absolute(Trace(subject, 23, step), ExactTrace(23));
}
