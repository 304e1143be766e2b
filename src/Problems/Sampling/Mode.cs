using System.Numerics;

namespace KiteVerify.Problems.Sampling;

/// <summary>
/// A time-harmonic field, such as an eigenmode or a steady state, to be sampled at any points. The samples are complex
/// amplitudes: in time a field is Re(amplitude × exp(−iωt)). In an eigenmode without losses or a Bloch vector, the
/// scalar field (Hz, Ez or p) is real and the vector field is imaginary. Under MPI every rank must make each call.
/// </summary>
public sealed class Mode
{
    /// <summary>
    /// Takes the real and the imaginary part of the solver's scalar f and of u / i, where u is the solver's vector.
    /// That is how <see cref="CellMethod.Spectral.ModeFields"/> gives them.
    /// </summary>
    internal Mode(FieldSnapshot real, FieldSnapshot? imaginary = null) => (Real, Imaginary) = (real, imaginary);

    internal FieldSnapshot Real { get; }

    internal FieldSnapshot? Imaginary { get; }

    /// <summary>
    /// Returns the complex amplitude of one field component at each point, in the problem's units. Where the discrete
    /// field jumps, as it may on an edge, the value is the mean of the sides.
    /// </summary>
    /// <param name="field">One of <see cref="Physics.FieldNames"/>, such as "Hz".</param>
    /// <param name="points">The points, in mesh units.</param>
    /// <exception cref="InputException">The name is unknown, or a point lies outside the mesh.</exception>
    public Complex[] Sample(string field, IEnumerable<Point> points)
    {
        Point[] all = [.. points];
        Complex phase = Real.Field(field).Component.Kind == FieldKind.Electric ? Complex.ImaginaryOne : Complex.One;
        double[] real = Real.Sample(field, all), imaginary = Imaginary?.Sample(field, all) ?? new double[all.Length];
        return [.. real.Zip(imaginary, (re, im) => phase * new Complex(re, im))];
    }

    /// <summary>Returns the amplitude of one field component at one point, as <see cref="Sample"/> does.</summary>
    public Complex At(string field, double x, double y, double z = 0) => Sample(field, [new(x, y, z)])[0];
}
