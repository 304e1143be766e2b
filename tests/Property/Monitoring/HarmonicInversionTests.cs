using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.RingDowns;

namespace KiteVerify.Tests.Property.Monitoring;

public class HarmonicInversionTests
{
    private const double Interval = 0.05;

    [Theory]
    [InlineData(0, 1e-7)]
    [InlineData(1e-6, 1e-4)]
    [InlineData(1e-3, 1e-2)]
    public void FindsTheLinesInTheBandAndNoOthers(double noise, double largestError)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            Line Draw(double frequency) => Of(
                frequency + 0.1 * random.NextDouble(), Math.Pow(10, 2 + 2 * random.NextDouble()),
                0.2 + random.NextDouble(), random.NextDouble());
            Line[] inside = [Draw(0.8), Draw(1), Draw(1.2)], outside = [Draw(0), Draw(0.5), Draw(1.5), Draw(6)];
            List<Line> found =
                HarmonicInversion.Find(Signal([.. inside, .. outside], 2000, noise, random), Interval, 0.75, 1.35);
            Assert.Equal(inside.Length, found.Count);
            foreach (var (exact, line) in inside.Zip(found))
            {
                Assert.InRange(line.Error, line.DistanceTo(exact) / 3, largestError);
                Assert.InRange((line.Amplitude - exact.Amplitude).Magnitude, 0, 100 * largestError);
            }
        }
    }

    [Fact]
    public void NoiseAndSilenceAndAlgebraicTailsHaveNoLines()
    {
        Assert.All(Enumerable.Range(0, 30), seed =>
            Assert.Empty(HarmonicInversion.Find(Signal([], 600 + 50 * seed, 1, new(seed)), Interval, 0.5, 1.2)));
        Assert.Empty(HarmonicInversion.Find(new double[500], Interval, 0.5, 1.2));
        Assert.Empty(
            HarmonicInversion.Find([.. Enumerable.Range(100, 2000).Select(index => 1.0 / index)], Interval, 0.1, 1.2));
    }

    [Fact]
    public void SeparatesLinesCloserThanAFourierBinAndJoinsASplitPair()
    {
        Line[] close = [Of(1, 500, 1), Of(1.004, 900, 0.5)], split = [Of(1, 500, 1), Of(1 + 1e-6, 500, 0.7, 1)];
        Assert.Equal([1, 1.004], Frequencies(close, 2000, 0.9, 1.1), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Equal(1, Assert.Single(Frequencies(split, 2000, 0.9, 1.1)), 2e-6);
    }

    [Fact]
    public void FindsEachLineOnceAcrossSeamsAndLifetimes()
    {
        Line[] lines = [Of(0.6, 1e6, 1), Of(0.8, 5, 1), Of(1, 1e4, 1), Of(1.25, 40, 1e-2), Of(1.4, 1e5, 1e-4)];
        Assert.Equal([0.6, 0.8, 1, 1.25, 1.4], Frequencies(lines, 8000, 0.5, 1.5), (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void AGrowingLineIsReportedWithANegativeQ()
    {
        List<Line> found =
            HarmonicInversion.Find(Signal([Of(0.9, 300, 1), Of(1.1, -200, 0.1)], 2000, 0, new(0)), Interval, 0.8, 1.2);
        Resonance[] lines = [.. found.Select(line => new Resonance(line))];
        Assert.Equal([300, -200], lines.Select(line => line.Q), (a, b) => Math.Abs(a - b) < 0.01);
        Review.Reviewed.AssertOnly("the line at 1.1 grows", new RingDownFit(lines, true, null, "").Warnings);
    }

    private static IEnumerable<double> Frequencies(Line[] lines, int count, double low, double high) =>
        HarmonicInversion.Find(Signal(lines, count, 0, new(0)), Interval, low, high)
            .Select(line => line.Omega.Real / Math.Tau);

    private static Line Of(double frequency, double q, double amplitude, double phase = 0) =>
        new(Math.Tau * frequency * new Complex(1, -0.5 / q), Complex.FromPolarCoordinates(amplitude, phase));

    private static double[] Signal(Line[] lines, int count, double noise, Random random) =>
    [
        .. Enumerable.Range(0, count).Select(index =>
            noise * (2 * random.NextDouble() - 1)
                + lines.Sum(line =>
                    2 * (line.Amplitude * Complex.Exp(-Complex.ImaginaryOne * line.Omega * index * Interval)).Real)),
    ];
}
