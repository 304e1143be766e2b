using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Meshes;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Core;

/// <summary>Domains ended by a PML, against what open space gives.</summary>
[Trait("Speed", "Slow")]
public sealed class OpenSpaceTests : IDisposable
{
    private const string Cylinder = """
        SetFactory("OpenCASCADE");
        Mesh.MeshSizeMax = 0.5; Mesh.ElementOrder = 3;
        Disk(1) = {5, -2, 0, 1}; Disk(2) = {5, -2, 0, 1.4}; OUTER
        BooleanFragments{Surface{:}; Delete;}{}
        air() = Surface{:}; air() -= {1};
        Physical Surface("rod") = {1}; Physical Surface("air") = {air()};
        ring() = Curve In BoundingBox{3.5, -3.5, -1, 6.5, -0.5, 1};
        ring() -= Curve In BoundingBox{3.9, -3.1, -1, 6.1, -0.9, 1};
        Physical Curve("ring") = {ring()};

        """;

    private readonly ScratchFolder folder = new();
    private readonly ManagedBackend backend = new(1);

    public void Dispose()
    {
        folder.Dispose();
        backend.Dispose();
    }

    // q tan(q/4) = √(π² − ω²) with q² = 1.3 ω² − π². The tail is still a fifth of its peak at the layer's back.
    [Fact]
    public void ABoundModeWhoseTailReachesTheBackKeepsItsEnergy()
    {
        Problem guide = new(MeshShapes.Rectangle(5.5, 1, 0.25))
        {
            Order = 3,
            Physics = Physics.Ez,
            Materials =
                [new("default") { Epsilon = MaterialValue.Varying((x, _) => Math.Abs(x - 2.75) < 0.25 ? 1.3 : 1) }],
            Pml = new(2.25) { Sides = ["left", "right"] },
            Sources = [Current.AtPoint(2.85, 0.4, "Jz", Excitation.Uniform(Signals.GaussianPulse(0.44, 6)))],
            Probes = [new("p", 2.8, 0.55)],
            RingDown = new(0.3, 0.499),
        };
        Resonance mode = Transient.Run(guide, new(1000), backend).Readings.Resonances.MaxBy(line => line.Amplitude);
        Assert.Equal(0.4895192709, mode.Frequency, 2e-7);
        Assert.InRange(Math.Abs(mode.DecayRate), 0, 1e-6);
    }

    [Theory]
    [InlineData("Ez", "Disk(3) = {5, -2, 0, 3.2};", true)]
    [InlineData("Hz", "Disk(3) = {5, -2, 0, 3.2};", true)]
    [InlineData("Ez", "Rectangle(3) = {2, -5, 0, 6, 6}; Disk(4) = {5, -2, 0, 2.4};", false)]
    public void ACylinderScattersAsMieSaysWithCurvedCellsInTheLayer(string polarization, string outer, bool radial)
    {
        double[] frequencies = [0.3, 0.4, 0.5];
        Physics physics = Physics.All.Single(known => known.Name == polarization);
        Problem problem = new(Draw(Cylinder.Replace("OUTER", outer, StringComparison.Ordinal)))
        {
            Order = 3,
            Physics = physics,
            Materials = [new("rod") { Epsilon = 2.25 }],
            Pml = new(1.5),
            PlaneWave = new(Signals.GaussianPulse(0.4, 1.8)) { Angle = 20 },
            Monitors = new(frequencies) { Flux = ["ring"], CorrectDispersion = true },
        };
        Assert.Equal(radial, Model.Create(problem).Layer is RadialLayer);
        var widths =
            Transient.Run(problem, new(100) { Decay = 1e-10, Step = 0.008 }, backend).Readings.CrossSection("ring");
        var mie = new DielectricCylinder(2.25, physics);
        Assert.All(frequencies.ZipExactly(widths), at =>
            Assert.Equal(1, at.Second / mie.ScatteringWidth(at.First), 3e-4));
    }

    [Theory]
    [InlineData("Disk(1) = {0, 0, 0, 3}; Disk(2) = {1, 0, 0, 0.5}; CUT", true)]
    [InlineData("Disk(1) = {0, 0, 0, 3}; Rectangle(2) = {-4, -4, 0, 8, 4}; CUT", true)]
    [InlineData("Disk(1) = {0, 0, 0, 3}; Rectangle(2) = {0, 0, 0, 4, 4}; BooleanIntersection{Surface{1}; Delete;}{Surface{2}; Delete;}", true)]
    [InlineData("Disk(1) = {0, 0, 0, 3, 2.5};", false)]
    [InlineData("Rectangle(1) = {0, 0, 0, 6, 6, 0.4};", false)]
    [InlineData("Rectangle(1) = {0, 0, 0, 3, 3};", false)]
    public void DisksAndSectorsGetARadialLayer(string shape, bool radial)
    {
        const string Cut = "BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}";
        Mesh mesh = Draw(
            $"SetFactory(\"OpenCASCADE\"); "
            + $"Mesh.MeshSizeMax = 0.7;\n{shape.Replace("CUT", Cut, StringComparison.Ordinal)}\n");
        Assert.Equal(radial, Model.Create(new(mesh) { Pml = new(1) }).Layer is RadialLayer);
        Assert.IsType<BoxLayer>(Model.Create(new(mesh) { Pml = new(1) { Sides = ["left"] } }).Layer);
        Assert.IsType<BoxLayer>(Model.Create(new(mesh) { Pml = new(1), Rules = Rules.Format1 }).Layer);
        if (!radial)
        {
            Assert.Contains(
                "rim",
                Assert.Throws<InputException>(() =>
                    Model.Create(new(mesh) { Pml = new(1) { IsRadial = true } })).Message);
        }
    }

    // A sheet of current launches half its signal each way. A slab of width w launches w sinc(f w) times that.
    [Theory]
    [InlineData("Ez", "Jz", false)]
    [InlineData("Hz", "Jy", false)]
    [InlineData("Ez", "Jz", true)]
    [InlineData("Hz", "Jy", true)]
    public void ASourceThatCrossesTheLayerLaunchesAPlaneWave(string polarization, string component, bool slab)
    {
        Mesh grid = MeshShapes.Rectangle(4, 4, 0.25);
        int[] edges = [.. Enumerable.Range(0, grid.Twins.Length).Where(edge =>
            grid.Vertices[grid.Edges.From(edge)] is { X: 1.5 } from
                && grid.Vertices[grid.Edges.To(edge)] is { X: 1.5 } to && to.Y > from.Y)];
        var mesh = new Mesh(grid.Shape, grid.Vertices, grid.CellVertices)
        {
            Curves = [new(1, "line", Array.ConvertAll(edges, edge => new CurveEdge(edge, false)))],
            Regions =
                [new(1, "slab",
                    [.. Enumerable.Range(0, grid.CellCount).Where(cell => grid.Centre(cell).X is > 1.25 and < 1.5)])],
        };
        var pulse = new PulseSpectrum(1, 1.2);
        Problem problem = new(mesh)
        {
            Order = 3,
            Physics = Physics.All.Single(known => known.Name == polarization),
            Pml = new(1),
            Sources =
            [
                slab
                    ? Current.InRegion("slab", component, Excitation.General((_, _, t) => pulse.Signal(t)))
                    : Current.OnCurve("line", component, Excitation.Uniform(pulse.Signal)),
            ],
            Probes = [new("middle", 2.6, 2.1), new("side", 2.9, 2.9), new("near", 1.9, 1.1)],
            Monitors = new([1]),
        };
        Readings readings = Transient.Run(problem, new(14), backend).Readings;
        double expected = pulse.At(1).Magnitude / 2 * (slab ? Math.Sin(Math.PI / 4) / Math.PI : 1);
        Assert.All(problem.Probes,
            probe => Assert.Equal(1, readings.Fourier(probe.Name, polarization)[0].Magnitude / expected, 2e-3));
    }

    private Mesh Draw(string script) => MeshFile.Read(folder.Write("shape.geo", script));
}
