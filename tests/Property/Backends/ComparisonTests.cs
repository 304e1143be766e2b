using KiteVerify.Backends.Managed;
using KiteVerify.Problems;
using KiteVerify.Verification.Comparison;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>A comparison must pass for any basis of an eigenspace, and name what differs otherwise.</summary>
public sealed class ComparisonTests
{
    [Fact]
    public void AnotherBasisOfADoubleEigenvalueAgrees() =>
        Assert.Empty(Failures(1, solution => VectorMath.AddScaled(solution.Vectors[1], 0.7, solution.Vectors[2])));

    [Fact]
    public void AVectorOutsideItsEigenspaceDisagrees() =>
        Assert.Equal(["eigenspaces: sine of the angle"],
            Failures(1, solution => VectorMath.AddScaled(solution.Vectors[1], 1e-4, solution.Vectors[3])));

    [Fact]
    public void AnEigenvalueThatIsOffDisagrees() => Assert.Equal(["eigenvalues"], Failures(1, solution => solution.Values[3] *= 1 + 1e-8));

    [Fact]
    public void MatricesThatAreOffDisagreeInActionAndInTime()
    {
        string[] failures = Failures(1 + 1e-9, _ => { });
        Assert.Contains("operator: curl", failures);
        Assert.Contains("assembled run: fields", failures);
    }

    private static string[] Failures(double matrixFactor, Action<EigenSolution> spoil)
    {
        Model model = Model.Create(new Problem(SpectralCases.Grid(4, 4, 1, 1, triangles: false)) { Order = 1 });
        using var reference = new ManagedBackend(1);
        using var candidate = new Spoilt(reference, matrixFactor, spoil);
        var comparison = new BackendComparison(model, reference, candidate);
        comparison.CompareOperators();

        // The fifth eigenvalue is one of a pair.
        comparison.CompareSpectra(new LowestEigenvalues(5));
        comparison.CompareRuns(new());
        return [.. comparison.Checks.Where(check => !check.Passed).Select(check => check.Name)];
    }

    private sealed class Spoilt(Backend inner, double matrixFactor, Action<EigenSolution> spoil) : Backend
    {
        public override string Name => "spoilt";

        internal override ICommunicator Communicator => inner.Communicator;

        internal override IThreadTeam Threads => inner.Threads;

        internal override CellPartition Partition(Mesh mesh) => inner.Partition(mesh);

        internal override IOperator CreateMatrix(SparseRows rows) =>
            inner.CreateMatrix(rows with { Values = Array.ConvertAll(rows.Values, value => value * matrixFactor) });

        internal override EigenSolution SolveEigen(IDiscretization discretization, EigenRequest request)
        {
            EigenSolution solution = inner.SolveEigen(discretization, request);
            spoil(solution);
            return solution;
        }

        internal override void Release()
        {
        }
    }
}
