using System.Numerics;
using KiteVerify.Problems.Exact;

namespace KiteVerify.Tests.Property.Monitoring;

/// <summary>The closed forms of the devices, against evaluations that share no code with them.</summary>
public class DeviceSolutionTests
{
    // SciPy 1.10: the two interface conditions of each order from −25 to 25, solved as a linear system.
    [Theory]
    [InlineData("Ez", 0.2, 2.25, 0, 2.4227196097701786)]
    [InlineData("Ez", 0.5, 2.25, 0, 8.157410056532097)]
    [InlineData("Ez", 0.3, 4, 1, 4.563729168650028)]
    [InlineData("Hz", 0.2, 2.25, 0, 1.1060019514636183)]
    [InlineData("Hz", 0.5, 2.25, 0, 7.08928612570341)]
    [InlineData("Hz", 0.3, 4, 1, 3.728370613325373)]
    public void TheMieSeriesAgreesWithSciPy(
        string polarization, double frequency, double real, double imaginary, double width) =>
            Assert.Equal(
                width,
                new DielectricCylinder(new(real, imaginary), Samples.Named(polarization)).ScatteringWidth(frequency),
                1e-11);

    // SciPy 1.10: scipy.optimize.newton on the determinant from jv, jvp, hankel1 and h1vp.
    [Theory]
    [InlineData("Ez", 5, 0.46964596711, 146.9128294)]
    [InlineData("Ez", 6, 0.546332797464, 398.659566)]
    [InlineData("Hz", 4, 0.452996092134, 35.5229996)]
    [InlineData("Hz", 6, 0.608960141212, 297.7100004)]
    public void TheDisksRootsAgreeWithSciPy(string polarization, int order, double frequency, double q)
    {
        var root = new DielectricCylinder(6.25, Samples.Named(polarization)).Resonance(order, Math.Round(frequency, 2));
        Assert.Equal(frequency, root.Frequency, 1e-11);
        Assert.Equal(q, root.Q, 1e-6);
    }

    [Theory]
    [InlineData(2, 0.5, 0.75)]
    [InlineData(3.4, 0.3, 1.1)]
    public void AirysFormulaIsTheSumOfTheEchoes(double index, double thickness, double frequency)
    {
        double fresnel = (index - 1) / (index + 1);
        Complex roundTrip =
            Complex.FromPolarCoordinates(fresnel * fresnel, 2 * Math.Tau * frequency * index * thickness);
        Complex amplitude =
            Enumerable.Range(0, 60).Aggregate(Complex.Zero, (sum, _) => 1 - fresnel * fresnel + roundTrip * sum);
        Assert.Equal(
            Math.Pow(amplitude.Magnitude, 2), new DielectricSlab(index, thickness).Transmission(frequency), 1e-13);
    }
}
