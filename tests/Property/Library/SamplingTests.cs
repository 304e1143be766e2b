using System.Numerics;
using KiteVerify.Backends.Managed;
using KiteVerify.Problems;
using KiteVerify.Problems.Matrices;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Sampling;
using KiteVerify.Problems.Transients;
using KiteVerify.Verification.Measuring;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Tests.Property.Library;

/// <summary>
/// Modes, runs and operators of the box [0, 1] × [0, 1/2], whose first mode is Hz = cos πx cos πt, Ey = sin πx
/// sin πt.
/// </summary>
public sealed class SamplingTests : IDisposable
{
    private static readonly Problem Box = new(MeshShapes.Rectangle(1, 0.5, 0.5))
    {
        Order = 7,
        Initial = [new("Hz", (x, _) => Math.Cos(Math.PI * x))],
        Probes = [new("a", 0.2, 0.3)],
    };

    private static readonly Point[] Points = [new(0.1, 0.2), new(0.5, 0.25), new(1, 0.5), new(0.83, 0)];
    private readonly ManagedBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Fact]
    public void AModeHasItsAmplitudesAndPhases()
    {
        Mode mode = Spectrum.Lowest(Box, 2, backend).Mode(1);
        double amplitude = 2 * Math.Sign(mode.At("Hz", 0, 0).Real);
        foreach (var (at, hz, ey) in Points.ZipExactly(mode.Sample("Hz", Points), mode.Sample("Ey", Points)))
        {
            Assert.Equal(0, Complex.Abs(hz - amplitude * Math.Cos(Math.PI * at.X)), 1e-5);
            Assert.Equal(0, Complex.Abs(ey - Complex.ImaginaryOne * amplitude * Math.Sin(Math.PI * at.X)), 1e-5);
        }

        Assert.Contains(
            "outside the mesh", Assert.Throws<InputException>(() => mode.At("Hz", 2, 0)).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "Valid: Ex, Ey, Hz", Assert.Throws<InputException>(() => mode.At("Ez", 0, 0)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ARunCanBeReadAtAnyStepAndCancelledWithoutChangingIt()
    {
        var time = new TimeSettings(0.8) { Order = 4 };
        using TransientRun run = Transient.Start(Box, time, backend);
        run.Advance(37);
        var (fields, then) = (run.Fields(), run.Time);
        Assert.Equal(0.125, run.Energy(), 1e-7);

        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => run.Finish(new Cancelling(source), source.Token));
        Assert.Equal((50, false), (run.StepIndex, run.IsFinished));
        Assert.Equal(Transient.Run(Box, time, backend).Signal("a", "Hz"), run.Finish().Signal("a", "Hz"));

        run.Dispose();
        Assert.Throws<ObjectDisposedException>(run.Fields);
        Assert.All(Points.ZipExactly(fields.Sample("Ey", Points)), sample =>
            Assert.Equal(Math.Sin(Math.PI * sample.First.X) * Math.Sin(Math.PI * then), sample.Second, 1e-5));
    }

    [Fact]
    public void TheOperatorsHoldTheSpectrumAndItsFields()
    {
        var operators = Operators.Of(Box with { Order = 4 });
        Matrix<double> c = operators.Curl.ToMatrix(), mass = operators.MagneticMass.ToMatrix();
        Matrix<double> step =
            operators.InverseMagneticMass.ToMatrix() * c * operators.InverseElectricMass.ToMatrix() * c.Transpose();
        var pairs = CreateMatrix.DenseOfMatrix(step).Evd(Symmetricity.Asymmetric);
        int first = pairs.EigenValues.Index().OrderBy(pair => pair.Item.Real).ElementAt(1).Index;
        Assert.Equal(Math.PI * Math.PI, pairs.EigenValues[first].Real, 1e-5);

        var f = pairs.EigenVectors.Column(first);
        f /= Math.Sqrt(f * (mass * f));
        double[] load = new double[c.ColumnCount], u = new double[c.ColumnCount], back = new double[c.ColumnCount];
        operators.Curl.ApplyTransposed((f / Math.PI).ToArray(), load);
        operators.InverseElectricMass.Apply(load, u);
        operators.ElectricMass.Apply(u, back);
        Assert.All(load.Zip(back), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
        Assert.Equal(2 * Math.Sin(0.3 * Math.PI), Math.Abs(operators.Fields(u, f.ToArray()).At("Ey", 0.3, 0.2)), 2e-3);
        Assert.Throws<ArgumentException>(() => operators.Curl.Apply(f.ToArray(), u));
    }

    private sealed class Cancelling(CancellationTokenSource source) : IProgress<double>
    {
        public void Report(double value) => source.Cancel();
    }
}
