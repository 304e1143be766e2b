using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.Problems;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Measuring;
using static System.FormattableString;

namespace KiteVerify.Tests.Golden;

/// <summary>
/// The paper's spectra and their kin in space, as snapshots that both backends must give and that are
/// held against the true values.
/// </summary>
public sealed class CavityTests
{
    // Far more than processors and backends differ by.
    private const double Noise = 1e-11;

    [Fact]
    public Task SquareWithinPec() => Snapshot(Cavity.SquarePec, 80, 1e-4);

    [Fact]
    public Task SquareWithinPmc() => Snapshot(Cavity.SquarePmc, 80, 3e-4);

    [Fact]
    public Task TwoMaterials() => Snapshot(Cavity.TwoMaterials, 40, 5e-5);

    [Fact]
    public Task LShape() => Snapshot(Cavity.LShape.With(6), 6, 3e-4);

    [Fact]
    public Task Box() => Snapshot(SolidCavities.Box.With(4), 8, 3e-5);

    [Fact]
    public Task BoxOfTwoMaterials() => Snapshot(SolidCavities.TwoMaterials.With(5), 6, 1e-5);

    // The singular edge limits modes 1, 2 and 5 to three digits on these 18 cells.
    [Fact]
    public Task ThickL() => Snapshot(SolidCavities.ThickL.With(4), 8, 3e-3);

    private static async Task Snapshot(Cavity cavity, int count, double tolerance)
    {
        using Backend managed = new ManagedBackend(), petsc = new PetscBackend();
        string table = Table(cavity, count, tolerance, managed);
        Assert.Equal(table, Table(cavity, count, tolerance, petsc));
        await Verify(table).UseDirectory("Snapshots");
    }

    private static string Table(Cavity cavity, int count, double tolerance, Backend backend)
    {
        IReadOnlyList<double> computed = Spectrum.Lowest(cavity.Problem, count, backend).Eigenvalues;
        double[] exact = cavity.Exact(count);
        Assert.InRange(Errors.OfSpectrum(computed, exact), 0, tolerance);
        return $"{cavity.Name}, order {cavity.Problem.Order}\nnumber   computed      exact\n"
            + string.Join('\n',
                computed.Select((value, k) => Invariant($"{k + 1,6} {Rounded(value),10} {Rounded(exact[k]),10}")));
    }

    // A value on the edge between two roundings would make the snapshot depend on the machine.
    private static string Rounded(double value)
    {
        string text = Invariant($"{value * (1 + Noise):G7}");
        Assert.Equal(text, Invariant($"{value * (1 - Noise):G7}"));
        return text;
    }
}
