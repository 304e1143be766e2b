using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace KiteVerify.Problems.RingDowns;

/// <summary>A spectral line: one term Amplitude × exp(−i Omega t) of a signal.</summary>
/// <param name="Omega">The complex angular frequency, whose imaginary part is negative for a line that decays.</param>
/// <param name="Error">The estimated error of Omega.</param>
internal readonly record struct Line(Complex Omega, Complex Amplitude, double Error = 0)
{
    public double DecayRate => Math.Max(0, -Omega.Imaginary);

    /// <summary>Returns the line's width in ω when it is observed for this long.</summary>
    public double Width(double duration) => 1 / duration + DecayRate;

    public double DistanceTo(Line other) => (Omega - other.Omega).Magnitude;
}

/// <summary>
/// Writes evenly spaced samples as a sum of complex exponentials, by the matrix pencil method. The leading left
/// singular vectors of the samples' Hankel matrix span the exponentials. A shift by one row multiplies each exponential
/// by its ratio from sample to sample, so those ratios are the eigenvalues of the shift. The amplitudes then follow by
/// least squares.
/// </summary>
internal static class MatrixPencil
{
    /// <summary>Returns the terms of the sum.</summary>
    /// <param name="samples">The samples, from t = 0 on.</param>
    /// <param name="interval">The time between the samples.</param>
    /// <param name="noise">Terms under this amplitude are left out.</param>
    public static Line[] Fit(Complex[] samples, double interval, double noise)
    {
        int columns = samples.Length / 2, rows = samples.Length - columns + 1;
        Svd<Complex> hankel = Matrix<Complex>.Build.Dense(rows, columns, (row, column) => samples[row + column]).Svd();
        int rank = hankel.S.Count(value => value.Real > noise * Math.Sqrt(rows * columns));
        if (rank == 0)
        {
            return [];
        }

        Matrix<Complex> shift =
            hankel.U.SubMatrix(0, rows - 1, 0, rank).QR().Solve(hankel.U.SubMatrix(1, rows - 1, 0, rank));
        if (!shift.ForAll(Complex.IsFinite))
        {
            return [];
        }

        Complex[] ratios = rank == 1 ? [shift[0, 0]] : [.. shift.Evd(Symmetricity.Asymmetric).EigenValues];

        // A term that doubles with each sample is an artefact, and its powers would swamp the others.
        ratios = Array.FindAll(ratios, ratio => ratio.Magnitude is > 0 and < 2);
        if (ratios.Length == 0)
        {
            return [];
        }

        var amplitudes = Matrix<Complex>.Build.Dense(
            samples.Length, ratios.Length, (row, column) => Complex.Pow(ratios[column], row))
            .QR().Solve(CreateVector.Dense(samples));
        return [.. ratios.Zip(amplitudes,
            (ratio, amplitude) => new Line(Complex.ImaginaryOne * Complex.Log(ratio) / interval, amplitude))];
    }
}
