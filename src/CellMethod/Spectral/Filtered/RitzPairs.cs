using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The eigenpairs (λ, x) of the symmetric curl curl operator B that <see cref="FilteredSearch"/> has accepted so far.
/// All have passed the residual test. The values ascend and the vectors are orthonormal.
/// </summary>
internal sealed class RitzPairs(SymmetricCurlCurl curlCurl)
{
    /// <summary>
    /// The largest residual ‖B x − λ x‖ / λ that is accepted. The relative error of λ is about its square.
    /// </summary>
    private const double Limit = 1e-6;

    /// <summary>
    /// The error that rounding in a filter leaves in B x, relative to the largest eigenvalue. It is added to the limit.
    /// </summary>
    private const double Rounding = 1e-11;

    private readonly MassProduct<double> product = curlCurl.Product;

    public List<double> Values { get; } = [];

    public List<double> Residuals { get; } = [];

    public List<double[]> Vectors { get; } = [];

    /// <summary>The smallest residual that was too large, or NaN if none was.</summary>
    public double RefusedResidual { get; private set; } = double.NaN;

    /// <summary>
    /// Takes a Rayleigh–Ritz step on the accepted vectors and the candidates together, and keeps the pairs that pass
    /// the residual test. The candidates are overwritten. Every MPI rank must call this.
    /// </summary>
    /// <returns>The vectors that failed the test.</returns>
    public List<double[]> Admit(List<double[]> candidates)
    {
        foreach (double[] candidate in candidates)
        {
            if (product.Orthonormalize(candidate, Vectors) > 0.5)
            {
                Vectors.Add(candidate);
            }
        }

        if (Vectors.Count == Values.Count)
        {
            return [];
        }

        List<double[]> rotated = VectorBlocks.Combinations(Vectors, Rotation());
        List<double[]> refused = [];
        Values.Clear();
        Residuals.Clear();
        Vectors.Clear();
        foreach (double[] vector in rotated)
        {
            double[] image = Image(vector);
            double value = product.Dot(vector, image) / product.Dot(vector, vector);
            VectorMath.AddScaled(image, -value, vector);
            VectorMath.Scale(image, 1 / value);
            double residual = product.Norm(image);
            if (value > 0 && residual <= Math.Min(Limit + Rounding * curlCurl.Highest / value, 0.1))
            {
                int place = Values.FindLastIndex(other => other <= value) + 1;
                Values.Insert(place, value);
                Residuals.Insert(place, residual);
                Vectors.Insert(place, vector);
            }
            else
            {
                RefusedResidual = double.MinNumber(RefusedResidual, residual);
                refused.Add(vector);
            }
        }

        return refused;
    }

    /// <summary>Returns B x as a new vector.</summary>
    private double[] Image(double[] vector)
    {
        double[] image = [.. vector];
        curlCurl.Apply(image);
        return image;
    }

    /// <summary>
    /// Returns the eigenvectors of Xᵀ B X, where X holds all vectors. The block of the earlier pairs is known to be
    /// diagonal, so only the new rows are computed.
    /// </summary>
    private List<double[]> Rotation()
    {
        int count = Vectors.Count;
        var projected = new DenseMatrix(count, count);
        for (int row = Values.Count; row < count; row++)
        {
            double[] image = Image(Vectors[row]);
            for (int column = 0; column <= row; column++)
            {
                projected[row, column] = VectorMath.Dot<double>(Vectors[column], image);
            }
        }

        product.Communicator.Sum(projected.Values);
        Matrix<double> matrix = CreateMatrix.Dense(count, count, (i, j) =>
            (i == j && i < Values.Count ? Values[i] : projected[Math.Max(i, j), Math.Min(i, j)]) / curlCurl.Highest);
        return [.. matrix.Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays()];
    }
}
