using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>
/// The number of threads changes no bit of a result. The meshes are large enough for the work to be shared.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class ThreadCountTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void RunsHaveTheSameBits(int timeOrder) =>
        AssertSameBits(Variant.Standard, new(1, 5, 40, 40, 3, 2, 7, 3), timeOrder, Run);

    [Theory]
    [InlineData(2, 3)]
    [InlineData(4, 2)]
    public void RunsOnTetrahedraHaveTheSameBits(int timeOrder, int order) => AssertSameBits(
        Variant.Tetrahedra, new(1, order, 8, 5, 3, 2, 7, 3) { Varies = true, IsOpen = true }, timeOrder, Run);

    [Fact]
    public void SpectraHaveTheSameBits() =>
        AssertSameBits(Variant.Standard, new(2, 2, 25, 25, 3, 2, 7, 3), 2, SpectralInvariants.Spectrum);

    private static double[] Run(Specimen specimen)
    {
        Source[] sources = specimen.RandomSources(givesElectric: true);
        using ITimeStepper stepper =
            specimen.Subject.Stepper(specimen.Discretization, options => options with { Sources = sources });
        CellFields fields = stepper.Run(stepper.SafeStep, specimen.RandomFields(), 20);
        return
        [
            stepper.StableStep,
            stepper.MeasureEnergy().Conserved,
            .. Enumerable.Range(0, specimen.Mesh.CellCount).SelectMany(cell =>
                Enum.GetValues<FieldKind>().SelectMany(field => fields[field, cell].ToArray())),
        ];
    }

    private static void AssertSameBits(Variant variant, Recipe recipe, int timeOrder, Func<Specimen, double[]> compute)
    {
        double[] With(int threads)
        {
            using var backend = new ManagedBackend(threads);
            using var specimen = new Specimen(
                new(backend, variant, Integrator.All.Single(integrator => integrator.Order == timeOrder)), recipe);
            return compute(specimen);
        }

        double[] alone = With(1);
        Assert.DoesNotContain(double.NaN, alone);
        Assert.Equal(alone, With(2));
        Assert.Equal(alone, With(3));
    }
}
