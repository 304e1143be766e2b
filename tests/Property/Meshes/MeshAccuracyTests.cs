using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>What grading and curved cells are for.</summary>
public class MeshAccuracyTests
{
    [Fact]
    public void GradingResolvesTheLShapeInHz() =>
        AssertSpectrum(LShapeSpectrum.Neumann, new(Example("l-shape")) { Order = 6, GradeCorners = 16 }, 1e-9);

    [Fact]
    public void GradingResolvesTheLShapeInEz() =>
        AssertSpectrum(LShapeSpectrum.Dirichlet,
            new(Example("l-shape")) { Order = 6, GradeCorners = 16, Physics = Physics.Ez }, 1e-9);

    // Without grading the first nonzero eigenvalue is off by about 1e-3.
    [Fact]
    public void GradingResolvesTheLShapeOfRectangles() =>
        AssertSpectrum(LShapeSpectrum.Neumann,
            new(MeshShapes.LShape(2, 2, 0.5, CellShape.Parallelogram)) { GradeCorners = 8 }, 2e-6);

    // R. S. Jones, "Computing ultra-precise eigenvalues of the Laplacian within polygons" (2017). Ungraded: 6e-7.
    [Fact]
    public void GradingResolvesTheHexagon() =>
        AssertSpectrum(
            [7.155339133926],
            new(CornerTests.Regular(6, 0.5)) { Order = 6, GradeCorners = 14, Physics = Physics.Ez }, 1e-9);

    [Fact]
    public void CurvedCellsResolveTheDiskInHz() =>
        AssertSpectrum(DiskSpectrum.Lowest(10, ScalarWall.Neumann), new(Example("disk")) { Order = 5 }, 1e-9);

    [Fact]
    public void CurvedCellsResolveTheDiskInEz() =>
        AssertSpectrum(DiskSpectrum.Lowest(10, ScalarWall.Dirichlet),
            new(Example("disk")) { Order = 5, Physics = Physics.Ez }, 1e-9);
}
