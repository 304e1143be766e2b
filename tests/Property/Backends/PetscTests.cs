using KiteVerify.Backends.Petsc;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using KiteVerify.Backends.Petsc.Spectral;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using static KiteVerify.Tests.Property.Backends.SpectralCases;

namespace KiteVerify.Tests.Property.Backends;

public sealed class PetscTests
{
    private static readonly Discretization Square = Of(ReferenceSpectrum.All[2]);

    [Theory]
    [InlineData("-eps_type arnoldi")]
    [InlineData("-eps_type lanczos")]
    [InlineData("-eps_type subspace")]
    [InlineData("-eps_type lapack")]
    [InlineData("-eps_type gd")]
    [InlineData("-eps_type jd")]
    [InlineData("-eps_type lobpcg")]
    [InlineData("-st_pc_factor_mat_solver_type mumps")]
    [InlineData("-st_ksp_type cg -st_pc_type icc")]
    public void OptionsChooseOtherSolvers(string options)
    {
        // Another test's backend would bring its own options, and PETSc would forget which were read.
        lock (PetscRuntime.Gate)
        {
            ReferenceSpectrum.AssertClose(ReferenceSpectrum.All[2].Eigenvalues[..4], Lowest(options.Split(' ')), 1e-11);
            Assert.Empty(PetscOptions.Unused());
        }
    }

    [Theory]
    [InlineData("-eps_type nonsense", "Unknown EPS type given: nonsense")]
    [InlineData("-eps_tol abc", "abc")]
    [InlineData("-eps_target 3", "--near")]
    public void ABadOptionIsRefusedAndPetscStaysUsable(string options, string phrase)
    {
        Assert.Contains(
            phrase, Assert.Throws<InputException>(() => Lowest(options.Split(' '))).Message, StringComparison.Ordinal);
        ReferenceSpectrum.AssertClose(ReferenceSpectrum.All[2].Eigenvalues[..4], Lowest([]), 1e-11);
    }

    [Theory]
    [InlineData("-eps_max_it 1 -eps_ncv 7", "converged only")]
    [InlineData("-st_ksp_type cg -st_pc_type none -st_ksp_max_it 2", "did not converge")]
    public void ASolverThatDoesNotConvergeFailsLoudly(string options, string phrase) =>
        Assert.Contains(phrase,
            Assert.Throws<ComputationException>(() => Lowest(options.Split(' '))).Message, StringComparison.Ordinal);

    [Fact]
    public void AnExceptionInACallbackComesOutUnchanged()
    {
        using var backend = new PetscBackend();
        using var shell = new ShellOperator((_, _) => throw new TimeoutException());
        using var layout = SpanVector.Spread(IndexRange.Whole(2));
        using PetscHandle matrix = shell.AsMatrix(IndexRange.Whole(2)), x = layout.Copy([1, 2]),
            y = layout.Copy([0, 0]);
        Assert.Throws<TimeoutException>(() => PetscErrors.Check(Mat.MatMult(matrix, x, y)));
        var failure = Assert.Throws<ComputationException>(() => PetscErrors.Check(Mat.MatMult(matrix, x, x)));
        Assert.Contains("MatMult", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ServesSeveralThreadsAtOnce() => Assert.All(
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => Lowest([])))),
        values => ReferenceSpectrum.AssertClose(ReferenceSpectrum.All[2].Eigenvalues[..4], values, 1e-11));

    [Fact]
    public void AHaloExchangeAllocatesNothing()
    {
        using var backend = new PetscBackend();
        using IHalo halo = backend.Communicator.CreateHalo(IndexRange.Whole(4), [3, 0, 3]);
        double[] offered = [10, 11, 12, 13], wanted = new double[3];
        halo.Exchange(offered, wanted);
        offered[3] = 7;
        long before = GC.GetAllocatedBytesForCurrentThread();
        halo.Exchange(offered, wanted);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal([7, 10, 7], wanted);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PartsAreBalancedAndHaveShortBorders(bool byPetsc)
    {
        Mesh mesh = Grid(32, 32, 1, 1, triangles: false);
        using var backend = new PetscBackend();
        int[] owners = byPetsc ? backend.Split(mesh, 16) : Partitioner.Bisect(mesh, 16);
        Assert.All(Enumerable.Range(0, 16), part => Assert.InRange(owners.Count(owner => owner == part), 60, 68));

        // Sixteen squares cut 6 × 32 edges, and strips would cut 15 × 32.
        Assert.InRange(mesh.Twins.Index()
            .Count(edge => edge.Item > edge.Index && owners[edge.Index / 4] != owners[edge.Item / 4]), 192, 260);
    }

    [Fact]
    public void UnsupportedBuildsAreRefusedByName()
    {
        var good = new PetscBuild("libpetsc.so", new(3, 18, 5), IsComplex: false, 8, 4, "Open MPI v4.1.4");
        good.RequireSupported();
        (PetscBuild Build, string Phrase)[] bad =
        [
            (good with { IsComplex = true }, "complex"), (good with { RealBytes = 4 }, "single-precision"),
            (good with { Version = new(3, 15, 0) }, "3.15"), (good with { MpiName = "no MPI" }, "no MPI"),
        ];
        Assert.All(bad, entry =>
            Assert.Contains(entry.Phrase,
                Assert.Throws<InputException>(entry.Build.RequireSupported).Message, StringComparison.Ordinal));
        var missing = Assert.Throws<InputException>(() => good.RequirePackage("mumps", "counting"));
        Assert.Contains("mumps", missing.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("MVAPICH2 Version      :\t2.3.7", "parmetis cholmod", "parmetis", true)]
    [InlineData("MPI VERSION    : CRAY MPICH version 8.1", "ptscotch parmetis suitesparse", "ptscotch", true)]
    [InlineData("Intel(R) MPI Library 2021.9 for Linux* OS", "mumps", null, false)]
    public void OtherClustersBuildsAreTakenWithWhatTheyHave(
        string mpi, string packages, string? partitioner, bool cholmod)
    {
        var build = new PetscBuild("libpetsc.so.3.22", new(3, 22, 1), IsComplex: false, 8, 8, mpi)
        {
            Packages = [.. PetscBuild.UsefulPackages.Intersect(packages.Split(' '))],
        };
        build.RequireSupported();
        Assert.Equal((partitioner, cholmod), (build.Partitioner, build.HasCholmod));
    }

    private static double[] Lowest(string[] options)
    {
        using var backend = new PetscBackend(options);
        return Eigensolver.Solve(Square, new LowestEigenvalues(4), backend).Values;
    }
}
