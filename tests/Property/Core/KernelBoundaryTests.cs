using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Meshing;
using KiteVerify.Tests.Property.Verification;

namespace KiteVerify.Tests.Property.Core;

public class KernelBoundaryTests
{
    private static readonly WaveSystem Square = WaveSystem.Uniform(MeshShapes.Rectangle(1, 1, 0.25), Wall.Electric);
    private static readonly StandardElement Standard = (StandardElement)Elements.Standard(CellShape.Triangle, 2);

    [Fact]
    public void AWrappedElementKeepsTheKernelUnlessItChangesSomething()
    {
        static bool IsMatrixFree(IElement element) =>
            new SteppingSetup(new Discretization(Square, element), new()).IsMatrixFree;
        Assert.True(IsMatrixFree(new FaultyElement(Standard)));
        Assert.False(IsMatrixFree(FaultyElement.WithFlippedSign(Standard)));
        Assert.False(IsMatrixFree(FaultyElement.WithoutContinuityRow(Standard)));
    }

    [Fact]
    public void TheKernelRefusesWhatItsPointersWouldOverrun()
    {
        using var backend = new ManagedBackend(1);
        var discretization = new Discretization(Square, Standard);
        var domain = new BatchDomain(discretization, backend, CellKinds.Classify(Square, Standard), Lanes2.Count);
        using var sweeper = TriangleKernel.Create<Lanes2>(domain);
        BatchField<Lanes2> vector = new(domain.Layout, Standard.Electric.Size),
            scalar = new(domain.Layout, Standard.Magnetic.Size);
        sweeper.Run(new(vector, scalar, 0.01, 0.01));
        Assert.Throws<InvalidOperationException>(() => sweeper.Run(new(scalar, scalar, 0.01, 0.01)));
        Assert.Throws<InvalidOperationException>(() => TriangleKernel.Create<Lanes4>(domain));
        Assert.Throws<InvalidOperationException>(
            () => new LaneMatrix<Lanes2>([[DenseMatrix.Identity(3)]]).AddProduct(vector[0], default, vector[1]));
    }
}
