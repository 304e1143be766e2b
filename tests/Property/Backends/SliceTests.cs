using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using static KiteVerify.Tests.Property.Backends.SpectralCases;
using static KiteVerify.Tests.ReferenceSpectrum;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>Hundreds of eigenvalues of Yee's scheme on a square, most of them double and one with 23 copies.</summary>
public sealed class SliceTests
{
    private const int Side = 24;
    private const double Middle = 4 * Side * Side;

    private static readonly Discretization Square = Vacuum(Grid(Side, Side, 1, 1, triangles: false), Wall.Electric, 0);
    private static readonly double[] Exact = Yee(Side);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnIntervalHasEveryCopyOnce(bool petsc)
    {
        // The middle cut falls on the 23 copies, to rounding.
        using Backend backend = petsc ? new PetscBackend() : new ManagedBackend(2);
        var (values, _, vectors) =
            Eigensolver.Solve(Square, new EigenvaluesInInterval(Middle - 500, Middle + 500), backend);
        AssertClose([.. Exact.Where(value => Math.Abs(value - Middle) <= 500)], values, 1e-12);
        using var operators = new AssembledOperators(Square, backend);
        double[] gram = new MassProduct<double>(operators.Mass(FieldKind.Magnetic), backend.Communicator)
            .Products(vectors, vectors);
        Assert.Equal(values.Length * values.Length, gram.Length);
        Assert.All(gram.Index(), entry =>
            Assert.Equal(entry.Index % (values.Length + 1) == 0 ? 1 : 0, entry.Item, 1e-8));
    }

    [Theory]
    [InlineData(150, 0.0, false)]
    [InlineData(101, 3000.0, false)]
    [InlineData(120, 1e9, false)]
    [InlineData(100, 0.0, true)]
    public void ACountIsCutToo(int count, double target, bool vectorForm)
    {
        using var backend = new ManagedBackend(2);
        var request =
            new NearestEigenvalues(count, target) { Form = vectorForm ? FieldKind.Electric : FieldKind.Magnetic };
        AssertClose(
            [.. Exact.Skip(vectorForm ? 1 : 0).OrderBy(value => Math.Abs(value - target)).Take(count).Order()],
            Eigensolver.Solve(Square, request, backend).Values, 1e-12);
    }

    [Fact]
    public void SlicesKeepTheirSizeAndShareTheirEnds()
    {
        using var backend = new ManagedBackend(1);
        using var form = new FormPencil<double>(Square, FieldKind.Magnetic, backend);
        List<Slice> slices = new SpectrumSlices<double>(form.Pencil, new(form.Pencil)).Between(-1, 4567);
        Assert.NotEmpty(slices);
        Assert.All(slices, slice => Assert.InRange(slice.BelowHigh - slice.BelowLow, 1, SpectrumSlices.Most));
        Assert.All(slices, slice => Assert.Equal(Exact.Count(value => value < slice.High), slice.BelowHigh));
        Assert.Equal(slices.Skip(1).Select(slice => slice.Low), slices.SkipLast(1).Select(slice => slice.High));
    }

    [Fact]
    public void ACutOnAnEigenvalueGivesItsCopiesToOneSide()
    {
        using var backend = new ManagedBackend(1);
        using var form = new FormPencil<double>(Square, FieldKind.Magnetic, backend);
        var inertia = new Inertia<double>(form.Pencil);
        double cut = Exact[40];
        SlicePairs<double> Search(double low, double high) =>
            form.Search(new(low, high, inertia.Below(low), inertia.Below(high)));
        AssertClose(
            [.. Exact.Where(value => Math.Abs(value - cut) < 100)],
            SpectrumSlices.Join([Search(cut - 100, cut), Search(cut, cut + 100)]).Values, 1e-12);
    }

    [Fact]
    public void TheThreadsChangeNoBit()
    {
        using ManagedBackend one = new(1), three = new(3);
        var request = new LowestEigenvalues(130);
        Assert.Equal(
            Eigensolver.Solve(Square, request, one).Vectors, Eigensolver.Solve(Square, request, three).Vectors);
    }
}
