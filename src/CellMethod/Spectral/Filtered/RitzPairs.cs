using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>The eigenpairs of B that have passed the residual test, ascending and orthonormal.</summary>
internal sealed class RitzPairs(SymmetricCurlCurl curlCurl)
{
    /// <summary>Of ‖B x − λ x‖ / λ. The relative error of λ is about its square.</summary>
    private const double Limit = 1e-6;

    /// <summary>What the rounding in a filter leaves of B x, for each unit of λ_max.</summary>
    private const double Rounding = 1e-11;

    private readonly MassProduct<double> product = curlCurl.Product;

    public List<double> Values { get; } = [];

    public List<double> Residuals { get; } = [];

    public List<double[]> Vectors { get; } = [];

    /// <summary>The smallest residual that was too large, or NaN.</summary>
    public double RefusedResidual { get; private set; } = double.NaN;

    /// <summary>A Rayleigh–Ritz step on the pairs and the candidates together. Collective.</summary>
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

        List<double[]> rotated = VectorBlocks.Combinations(Vectors, Rotation()), refused = [];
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

    private double[] Image(double[] vector)
    {
        double[] image = [.. vector];
        curlCurl.Apply(image);
        return image;
    }

    /// <summary>The eigenvectors of Xᵀ B X, whose block of the earlier pairs is diagonal.</summary>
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
