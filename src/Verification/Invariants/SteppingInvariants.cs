using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Simd;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>What every time integrator keeps, from random fields, which excite every mode.</summary>
internal static class SteppingInvariants
{
    private const int Steps = 40;

    public static Invariant Energy { get; } =
        ForEachIntegrator("discrete energy is conserved in time", AtMost(1e-11), EnergyDrift);

    public static Invariant Reversible { get; } =
        ForEachIntegrator("time is reversible", AtMost(1e-11), RoundTripError);

    // At a share s of its limit, leapfrog's fields exceed its conserved norm by at most 1 / √(1 − s²), here 10.
    public static Invariant Stable { get; } =
        ForEachIntegrator("growth at 0.995 of the stable step", AtMost(10.1), specimen => Growth(specimen, 0.995));

    public static Invariant Unstable { get; } =
        ForEachIntegrator("growth at 1.005 of the stable step", AtLeast(1e3), specimen => Growth(specimen, 1.005));

    public static Invariant GaussLaw { get; } = GaussLawOf(FieldKind.Electric, "the discrete Gauss law is kept");

    public static Invariant Lanes { get; } =
        ForEachIntegrator("every SIMD width equals the assembled operators", AtMost(1e-11), KernelError) with
        {
            // The other variants are stepped with assembled operators anyway.
            Subjects = scope => scope.WithEachIntegrator([scope.Main]),
        };

    public static IReadOnlyList<Invariant> All { get; } = [Energy, Reversible, Stable, Unstable, GaussLaw, Lanes];

    /// <summary>It needs the wall that leaves the field free.</summary>
    public static Invariant GaussLawOf(FieldKind field, string name) =>
        ForEachIntegrator(name, AtMost(1e-12), specimen => ChargeDrift(specimen, field)) with
        {
            Walls = field == FieldKind.Electric ? Wall.Magnetic : Wall.Electric,
        };

    /// <summary>The fields after some steps.</summary>
    public static CellFields Run(this ITimeStepper stepper, double step, ICellFields initial, int steps = Steps)
    {
        stepper.Start(step, initial);
        stepper.Advance(steps, wholeField: true);
        return CellFields.CopyOf(stepper);
    }

    /// <summary>
    /// The largest change of Conserved − Work + Loss over some advances, relative to the largest energy.
    /// </summary>
    public static double BalanceError(this ITimeStepper stepper, int advances, long steps)
    {
        List<EnergyReading> readings = [stepper.MeasureEnergy()];
        for (int i = 0; i < advances; i++)
        {
            stepper.Advance(steps, wholeField: true);
            readings.Add(stepper.MeasureEnergy());
        }

        double[] balances = [.. readings.Select(reading => reading.Conserved - reading.Work + reading.Loss)];

        // A negative energy must not turn the error into a negative figure, which would pass.
        double largest = Math.Max(0, readings.Worst(reading => reading.Conserved));
        return balances.Worst(balance => Math.Abs(balance - balances[0])) / largest;
    }

    private static Invariant ForEachIntegrator(string name, Bound bound, Func<Specimen, double> measure) =>
        new(name, bound, measure) { Subjects = scope => scope.WithEachIntegrator(scope.Subjects()) };

    private static double EnergyDrift(Specimen specimen)
    {
        Source[] sources = specimen.RandomSources(givesElectric: true);
        using ITimeStepper stepper =
            specimen.Subject.Stepper(specimen.Discretization, options => options with { Sources = sources });
        stepper.Start(stepper.SafeStep, specimen.RandomFields());
        return stepper.BalanceError(advances: 4, Steps / 4);
    }

    private static double RoundTripError(Specimen specimen)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        ICellFields initial = specimen.RandomFields();
        return new FieldQuadrature(specimen.Discretization).Distance(
            stepper.Run(-stepper.SafeStep, stepper.Run(stepper.SafeStep, initial)), initial);
    }

    // Just over its limit the slowest of the integrators grows by 3.6% in a step. 800 steps lift a mode of 1e-9 to 1e3.
    private static double Growth(Specimen specimen, double shareOfLimit)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        stepper.Start(shareOfLimit * stepper.StableStep, specimen.RandomFields());
        double initial = stepper.MeasureEnergy().Field, growth = 0;
        while (stepper.StepIndex < (shareOfLimit < 1 ? 200 : 800) && growth < 1e6)
        {
            stepper.Advance(Steps, wholeField: true);
            growth = Math.Max(growth, Math.Sqrt(stepper.MeasureEnergy().Field / initial));
        }

        return growth;
    }

    // The charge ∫ εu·∇φ stays as it is for every continuous φ whose gradient lies in the field's space.
    private static double ChargeDrift(Specimen specimen, FieldKind field)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        var quadrature = FieldQuadrature.OfMass(specimen.Discretization, field);
        ICellFields initial = specimen.RandomFields();
        FieldSample[] before = quadrature.Sample(initial),
            after = quadrature.Sample(stepper.Run(stepper.SafeStep, initial));
        int degree = specimen.Dimension == 2 ? specimen.Order + 1 : Math.Max(1, specimen.Order);
        var potential = new RandomPotential(specimen.Mesh, degree, specimen.Random);
        FieldSample[] gradient =
            [.. before.Select(sample => sample with { Value = FieldValue.Of(field, potential.Gradient(sample.Node)) })];
        double Charge(FieldSample[] fields) => gradient.Zip(fields, (test, sample) =>
            test.Node.Area * test.Value[field].Dot(sample.Flux(specimen.System)[field])).Sum();
        return Math.Abs(Charge(after) - Charge(before)) / (quadrature.Norm(gradient) * quadrature.Norm(before));
    }

    private static double KernelError(Specimen specimen)
    {
        Source[] sources = specimen.RandomSources(givesElectric: false);
        ITimeStepper Stepper(int? lanes) => specimen.Subject.Stepper(
            specimen.Discretization,
            options => options with { Sources = sources, Lanes = lanes, Assembled = lanes is null });
        using ITimeStepper assembled = Stepper(lanes: null);
        ICellFields initial = specimen.RandomFields(), expected = assembled.Run(assembled.SafeStep, initial);
        var quadrature = new FieldQuadrature(specimen.Discretization);
        return SimdWidth.Available.Select(lanes =>
        {
            using ITimeStepper kernel = Stepper(lanes);
            return quadrature.Distance(kernel.Run(assembled.SafeStep, initial), expected);
        }).Worst();
    }
}
