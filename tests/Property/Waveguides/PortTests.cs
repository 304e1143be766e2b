using System.Numerics;
using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Steady;
using KiteVerify.Problems.Waveguides;
using KiteVerify.Tests.Property.Meshes;
using KiteVerify.Tests.Property.Monitoring;
using KiteVerify.Tests.Property.Review;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Claims.PortClaims;

namespace KiteVerify.Tests.Property.Waveguides;

/// <summary>What the claims about ports leave open.</summary>
public sealed class PortTests
{
    [Theory]
    [InlineData("Ez", 1)]
    [InlineData("Hz", 0)]
    public void ALossyPlugInATurnedGuideMeetsItsClosedFormAndItsPowersAddUp(string name, int m)
    {
        Problem problem = MetalGuide(Samples.Named(name));
        MeshArrays arrays = MeshArrays.Of(problem.Mesh);
        Point[] turned = [.. arrays.Vertices.Select(at => new Point(0.8 * at.X - 0.6 * at.Y, 0.6 * at.X + 0.8 * at.Y))];
        SteadyState state = Solve(problem with
        {
            Mesh = (arrays with { Vertices = turned }).ToMesh(),
            Materials = [new("part") { Epsilon = 2.5, LossTangent = 0.1 }],
            Monitors = new([0.7]),
        });
        var (reflected, passed, beta) = GuideModes.Plug(problem.Physics, new(2.5, 0.25), 0.5, 0.7, m);
        AssertNear(reflected * Complex.FromPolarCoordinates(1, beta), state.Readings.Ports.S("in.1", "in.1")[0], 1e-7);
        AssertNear(
            passed * Complex.FromPolarCoordinates(1, 1.5 * beta), state.Readings.Ports.Outgoing("out.1")[0], 1e-7);
        Assert.Equal(1, state.Supplied[0], 1e-7);
        Assert.Equal(Math.Pow(reflected.Magnitude, 2) + Math.Pow(passed.Magnitude, 2), state.Radiated[0], 1e-7);
        Assert.Empty(state.Warnings);
    }

    // The reference is the same junction with long arms, in which nothing evanescent reaches a port.
    [Theory]
    [InlineData("Ez")]
    [InlineData("Hz")]
    public void APortCloseToAJunctionMatchesItsEvanescentModes(string name)
    {
        Complex Passed(double arm)
        {
            Mesh mesh = Box(0.25 + 2 * arm, 1, 0.25, at => Math.Abs(at.X - arm - 0.125) < 0.125 && at.Y < 0.5);
            Problem problem = MetalGuide(Samples.Named(name)) with { Mesh = mesh, Order = 4, Monitors = new([0.7]) };
            Scattering result = Solve(problem).Readings.Ports;
            return result.S("out.1", "in.1")[0]
                / Complex.Exp(new Complex(0, 2 * arm * Math.Tau * 0.7) * result.EffectiveIndex("in.1")[0]);
        }

        AssertNear(Passed(2), Passed(0.25), 2e-6);
    }

    [Theory]
    [InlineData("Ez", 1)]
    [InlineData("Hz", 0)]
    public void ALossyFillingGivesAComplexIndex(string name, int m)
    {
        Problem problem =
            MetalGuide(Samples.Named(name)) with { Materials = [new("default") { Epsilon = 2, LossTangent = 0.2 }] };
        Scattering result = Solve(problem with { Monitors = new([0.7]) }).Readings.Ports;
        Complex index = Complex.Sqrt(new Complex(2, 0.4) - Math.Pow(m / 1.4, 2));
        AssertNear(index, result.EffectiveIndex("in.1")[0], 1e-11);
        AssertNear(Complex.Exp(new Complex(0, 2 * Math.Tau * 0.7) * index), result.S("out.1", "in.1")[0], 1e-7);
    }

    // A line current I in the middle of a metal guide sends ω I² / (4β) each way.
    [Fact]
    public void PortsCollectWhatASourceSends()
    {
        Problem problem = MetalGuide(Physics.Ez) with
        {
            Materials = [],
            Sources = [Current.AtPoint(1.1, 0.5, "Jz", Excitation.Uniform(_ => 1))],
            Monitors = new([0.7]),
        };
        Scattering result = Solve(problem).Readings.Ports;
        Assert.NotEmpty(result.Modes);
        Assert.All(result.Modes, mode => Assert.Equal(
            0.25 / Math.Sqrt(1 - 1 / 1.96), Math.Pow(result.Outgoing(mode)[0].Magnitude, 2), 1e-6));
    }

    [Fact]
    public void ARunLaunchesOneWayAcrossItsBand()
    {
        Problem problem = OpenGuide(Physics.Hz);
        Transient run = Samples.Run(
            problem with
            {
                Curves = new Dictionary<string, PlainCurve>(problem.Curves)
                {
                    ["behind"] =
                    Line(1.2, -1.5, 1.2, 1.5),
                    ["ahead"] = Line(3.4, -1.5, 3.4, 1.5)
                },
                Ports = [new("in", "b") { Direction = new(1, 0), Pulse = new(0.38, 4) }],
                Monitors = problem.Monitors with { Flux = ["behind", "ahead"] },
            },
            new(200) { Decay = 1e-9 });
        for (int k = 0; k < 3; k++)
        {
            double power = Math.Pow(run.Readings.Ports.Incoming("in.1")[k].Magnitude, 2);
            Assert.Equal(1, run.Readings.Flux("ahead")[k] / power, 2e-3);
            Assert.InRange(Math.Abs(run.Readings.Flux("behind")[k] / power), 0, 1e-5);
        }
    }

    [Fact]
    public void DoubtfulPortsSaySo()
    {
        static IEnumerable<string> Faults(Problem problem) => GuideAdvice.Find(Model.Create(problem));
        Assert.Empty(Faults(OpenGuide(Physics.Ez)));
        Reviewed.AssertOnly("too short for the tail", Faults(Across(Line(1.6, -0.45, 1.6, 0.45))));
        Reviewed.AssertOnly("not uniform", Faults(Across(Line(1.9, -1.5, 2.1, 1.5))));
        Problem cutOff =
            MetalGuide(Physics.Ez) with { Order = 2, Ports = [new("in", "left")], Monitors = new([0.4, 0.7]) };
        SteadyState state = Solve(cutOff);
        Reviewed.AssertOnly("below cut-off at 0.4", state.Warnings);
        Assert.Equal([0, 1], state.Readings.Ports.S("in.1", "in.1").Select(value => Math.Round(value.Magnitude, 4)));
    }

    [Fact]
    public void PortsThatCannotWorkAreRefused()
    {
        static void Refused(string phrase, Action action) =>
            Assert.Contains(phrase, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);
        Problem closed = MetalGuide(Physics.Ez);
        Refused("lies in the PML", () => Solve(Across(Line(0.5, -1, 0.5, 1))));
        Refused("no PML behind", () => Solve(OpenGuide(Physics.Ez) with { Pml = null }));
        Refused("not one straight line", () =>
            Solve(Across(new(Stroke.Polyline([new(2, -1), new(2.1, 0), new(2, 1)]), false))));
        Refused("cuts a metal", () => Solve(closed with { Materials = [new("default") { Sigma = 100 }] }));
        Refused("name of another", () => Solve(closed with { Ports = [new("in", "left"), new("in", "right")] }));
        Refused("lies on another port", () => Solve(closed with { Ports = [new("in", "left"), new("out", "4")] }));
        Refused("does not have", () => Solve(closed with { Ports = [new("in", "left") { Launch = 2 }] }));
        Refused("a run cannot absorb", () => Samples.Run(closed, new(1)));
    }

    // No reciprocal device would show a matrix that is written transposed.
    [Fact]
    public void ScikitRfReadsTouchstoneFilesBack()
    {
        using var scratch = new ScratchFolder();
        double[] frequencies = [0.9, 0.7];
        Scattering[] results = Array.ConvertAll([1, 2, 3, 5], count =>
        {
            Problem problem = MetalGuide(Physics.Hz) with
            {
                Ports = [new("é\nin", "left") { Modes = count }],
                Monitors =
                new(frequencies)
            };
            Complex[] Matrix(double frequency) =>
                [.. Enumerable.Range(1, count * count).Select(i => new Complex(i / 7.0, frequency / i))];
            return new Scattering(Model.Create(problem).Ports, [], Array.ConvertAll(frequencies, Matrix));
        });
        string[] files =
            Array.ConvertAll(results, result => scratch.Write(Touchstone.FileName(result), Touchstone.Text(result)));
        double[][][] read = JsonSerializer.Deserialize<double[][][]>(
            MeshSamples.RunTool(
                "/usr/bin/python3", [Repository.PathOf("tests/Property/Waveguides/read_touchstone.py"), .. files]));
        foreach (var (result, rows) in results.ZipExactly(read))
        {
            double[] Row(int k) =>
            [
                frequencies[k],
                .. from to in result.Modes
                   from source in result.Modes
                   from part in new[] { result.S(to, source)[k].Real, -result.S(to, source)[k].Imaginary }
                   select part,
            ];
            Assert.Equal([Row(1), Row(0)], rows);
        }
    }

    private static PlainCurve Line(double x1, double y1, double x2, double y2) =>
        new([Stroke.Segment(new(x1, y1), new(x2, y2))], false);

    private static Problem Across(PlainCurve curve) =>
        OpenGuide(Physics.Ez) with
        {
            Curves = new Dictionary<string, PlainCurve> { ["a"] = curve },
            Ports =
            [new("in", "a")]
        };

    private static SteadyState Solve(Problem problem)
    {
        using var backend = new ManagedBackend(1);
        return SteadyState.Solve(problem, backend);
    }

    private static void AssertNear(Complex expected, Complex actual, double tolerance) =>
        Assert.InRange((expected - actual).Magnitude, 0, tolerance);
}
