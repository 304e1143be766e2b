using KiteVerify.Backends.Managed;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Tests.Property.Runs;

/// <summary>
/// Sources in a narrow channel, in SI. Away from them the field is a plane wave whose sign and height are known.
/// </summary>
public class SourceTests
{
    private const double Width = 0.25;
    private const int Squares = 32;

    // The scalar ahead of a sheet of unit strength is sign × Z^power / 2.
    [Theory]
    [InlineData("Jz", false, -1, 1)]
    [InlineData("My", false, 1, 0)]
    [InlineData("Mt", false, 1, 0)]
    [InlineData("Mx", true, -1, 0)]
    [InlineData("Mz", false, -1, -1)]
    [InlineData("Jy", false, -1, 0)]
    [InlineData("Jt", false, -1, 0)]
    [InlineData("Jx", true, 1, 0)]
    [InlineData("q", false, 1, 1)]
    [InlineData("Fx", false, 1, 0)]
    [InlineData("Fn", false, 1, 0)]
    [InlineData("Fy", true, 1, 0)]
    [Trait("Speed", "Slow")]
    public void ASheetAndAPointRadiateAPlaneWave(string component, bool alongY, int sign, int power)
    {
        Physics physics = Physics.All.Single(known => known.Currents.Any(part => part.Name == component));
        var (speed, impedance) = Medium(physics);
        double unit = UnitsTests.Millimetre / speed, height = sign * Math.Pow(impedance, power) / 2;
        var pulse = Excitation.Uniform(Signals.GaussianPulse(0, 0.6 * unit));
        Assert.Equal(
            1, PeakAhead(physics, alongY, problem =>
                problem with { Sources = [Current.OnCurve("sheet", component, pulse)] }) / height, 1e-4);
        if (component[^1] is not ('t' or 'n'))
        {
            Point at = Place(0, 0.1, alongY);
            double peak = PeakAhead(
                physics, alongY, problem => problem with { Sources = [Current.AtPoint(at.X, at.Y, component, pulse)] });
            Assert.Equal(1, peak * Width * UnitsTests.Millimetre / height, 1e-5);
        }
    }

    [Theory]
    [InlineData("Hz")]
    [InlineData("Ez")]
    [InlineData("acoustics")]
    public void ADrivenSheetSendsItsOwnValue(string name)
    {
        Physics physics = Physics.All.Single(known => known.Name == name);
        Func<double, double> pulse = Signals.GaussianPulse(0, 0.6 * UnitsTests.Millimetre / Medium(physics).Speed);
        var driven = new Boundary("sheet", "driven") { Value = Excitation.General((_, _, t) => 7 * pulse(t)) };
        Assert.Equal(7,
            PeakAhead(physics, false, problem => problem with { Boundaries = [.. problem.Boundaries, driven] }), 1e-5);
    }

    [Fact]
    public void ARampedSineStartsFromRestAndReachesFullHeight()
    {
        Func<double, double> signal = Signals.RampedSine(2, 1.25);
        Assert.Equal(0, signal(0.02), 1e-20);
        Assert.Equal(0.5, signal(0.625), 1e-14);
        Assert.Equal(-1, signal(1.375), 1e-14);
    }

    private static (double Speed, double Impedance) Medium(Physics physics) => physics == Physics.Acoustics
        ? (343, 1.204 * 343)
        : (1 / Math.Sqrt(UnitsTests.Epsilon0 * UnitsTests.Mu0), Math.Sqrt(UnitsTests.Mu0 / UnitsTests.Epsilon0));

    /// <summary>The scalar 2 mm ahead of the source, when a peak sent after 3 mm of travel time arrives.</summary>
    private static double PeakAhead(Physics physics, bool alongY, Func<Problem, Problem> drive)
    {
        Point probe = Place(2, 0.1, alongY);
        var problem = new Problem(Channel(alongY))
        {
            Physics = physics,
            Units = Units.SI("mm"),
            Boundaries = [new("default", physics.Mirrors.Single(wall => wall.Wall == Wall.Electric).Name)],
            Probes = [new("ahead", probe.X, probe.Y)],
        };
        using var backend = new ManagedBackend(1);
        var time = new TimeSettings(5 * UnitsTests.Millimetre / Medium(physics).Speed) { Order = 4 };
        return Transient.Run(drive(problem), time, backend).Signal("ahead", physics.ScalarName)[^1];
    }

    private static Point Place(double along, double across, bool alongY) =>
        alongY ? new(across, along) : new(along, across);

    private static Mesh Channel(bool alongY)
    {
        var builder = new MeshBuilder();
        for (int node = 0; node < 2 * (Squares + 1); node++)
        {
            builder.AddNode(Place((node / 2 - Squares / 2) * Width, node % 2 * Width, alongY));
        }

        for (int first = 0; first < 2 * Squares; first++)
        {
            builder.AddCell([first, first + 1, first + 2]);
        }

        builder.Curves.Name(1, "sheet");
        builder.Curves.Add(1, new(Squares, Squares + 1));
        return builder.Build();
    }
}
