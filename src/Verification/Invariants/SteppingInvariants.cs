using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Simd;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// Checks on random problems ("specimens") what every time integrator must do: conserve energy and charge, be
/// reversible, and be stable exactly up to its stable step. The runs start from random fields, which excite every mode.
/// </summary>
internal static class SteppingInvariants
{
    private const int Steps = 40;

    public static Invariant Energy { get; } =
        ForEachIntegrator("discrete energy is conserved in time", AtMost(1e-11), EnergyDrift);

    public static Invariant Reversible { get; } =
        ForEachIntegrator("time is reversible", AtMost(1e-11), RoundTripError);

    /// <summary>
    /// At the fraction s of the stable step, leapfrog's fields exceed its conserved norm by at most the factor 1 / √(1
    /// − s²), which is 10 here.
    /// </summary>
    public static Invariant Stable { get; } =
        ForEachIntegrator("growth at 0.995 of the stable step", AtMost(10.1), specimen => Growth(specimen, 0.995));

    public static Invariant Unstable { get; } =
        ForEachIntegrator("growth at 1.005 of the stable step", AtLeast(1e3), specimen => Growth(specimen, 1.005));

    public static Invariant GaussLaw { get; } = GaussLawOf(FieldKind.Electric, "the discrete Gauss law is kept");

    /// <summary>
    /// The matrix-free kernel, at each SIMD vector width, must agree with stepping by assembled matrices.
    /// </summary>
    public static Invariant Lanes { get; } =
        ForEachIntegrator("every SIMD width equals the assembled operators", AtMost(1e-11), KernelError) with
        {
            // The other variants are stepped with assembled operators anyway.
            Subjects = scope => scope.WithEachIntegrator([scope.Main]),
        };

    public static IReadOnlyList<Invariant> All { get; } = [Energy, Reversible, Stable, Unstable, GaussLaw, Lanes];

    /// <summary>
    /// Returns the invariant that a field's charge is conserved. All walls must be of the kind that does not constrain
    /// this field.
    /// </summary>
    public static Invariant GaussLawOf(FieldKind field, string name) =>
        ForEachIntegrator(name, AtMost(1e-12), specimen => ChargeDrift(specimen, field)) with
        {
            Walls = field == FieldKind.Electric ? Wall.Magnetic : Wall.Electric,
        };

    /// <summary>
    /// Starts a stepper from the given fields, takes some steps, and returns a copy of the final fields.
    /// </summary>
    public static CellFields Run(this ITimeStepper stepper, double step, ICellFields initial, int steps = Steps)
    {
        stepper.Start(step, initial);
        stepper.Advance(steps, wholeField: true);
        return CellFields.CopyOf(stepper);
    }

    /// <summary>
    /// Advances a stepper <c>advances</c> times by <c>steps</c> steps. Returns the largest change of the balance (the
    /// conserved energy, minus the sources' work, plus the losses), relative to the largest energy.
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

    /// <summary>
    /// Runs forward and then backward in time, and returns the relative distance from the initial fields.
    /// </summary>
    private static double RoundTripError(Specimen specimen)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        ICellFields initial = specimen.RandomFields();
        return new FieldQuadrature(specimen.Discretization).Distance(
            stepper.Run(-stepper.SafeStep, stepper.Run(stepper.SafeStep, initial)), initial);
    }

    /// <summary>
    /// Returns the largest growth of the fields' norm at a given multiple of the stable step. Just over its limit, the
    /// integrator that grows slowest gains 3.6% in a step. So 800 steps lift a mode from 1e-9 to 1e3.
    /// </summary>
    private static double Growth(Specimen specimen, double shareOfLimit)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        stepper.Start(shareOfLimit * stepper.StableStep, specimen.RandomFields());
        double initial = stepper.MeasureEnergy().Field;
        double growth = 0;
        while (stepper.StepIndex < (shareOfLimit < 1 ? 200 : 800) && growth < 1e6)
        {
            stepper.Advance(Steps, wholeField: true);
            growth = Math.Max(growth, Math.Sqrt(stepper.MeasureEnergy().Field / initial));
        }

        return growth;
    }

    /// <summary>
    /// Returns the relative change of the charge ∫ εu·∇φ in a short run, for the electric field u, or likewise for the
    /// magnetic field with μ. The charge is constant for every continuous φ whose gradient lies in the field's space.
    /// </summary>
    private static double ChargeDrift(Specimen specimen, FieldKind field)
    {
        using ITimeStepper stepper = specimen.Subject.Stepper(specimen.Discretization);
        var quadrature = FieldQuadrature.OfMass(specimen.Discretization, field);
        ICellFields initial = specimen.RandomFields();
        FieldSample[] before = quadrature.Sample(initial);
        FieldSample[] after = quadrature.Sample(stepper.Run(stepper.SafeStep, initial));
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
