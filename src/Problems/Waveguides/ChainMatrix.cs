using System.Numerics;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// The complex symmetric matrix of finite elements on a line, as <see cref="ModeSolver"/> uses it. It is a chain of
/// dense blocks, one for each element, and each block shares its last unknown with the next.
/// </summary>
/// <param name="blocks">The number of elements.</param>
/// <param name="degree">The elements' polynomial degree. A block has degree + 1 rows.</param>
internal sealed class ChainMatrix(int blocks, int degree)
{
    private readonly Complex[] entries = new Complex[blocks * (degree + 1) * (degree + 1)];

    public int Size => blocks * degree + 1;

    public ref Complex this[int block, int row, int column] =>
        ref entries[(block * (degree + 1) + row) * (degree + 1) + column];

    /// <summary>Returns a copy whose imaginary parts, the losses, are multiplied by <paramref name="share"/>.</summary>
    public ChainMatrix Damped(double share)
    {
        var result = new ChainMatrix(blocks, degree);
        for (int i = 0; i < entries.Length; i++)
        {
            result.entries[i] = new(entries[i].Real, share * entries[i].Imaginary);
        }

        return result;
    }

    public Complex[] Times(Complex[] x)
    {
        var y = new Complex[Size];
        for (int at = 0; at < entries.Length; at++)
        {
            var (line, column) = Math.DivRem(at, degree + 1);
            var (block, row) = Math.DivRem(line, degree + 1);
            y[block * degree + row] += entries[at] * x[block * degree + column];
        }

        return y;
    }

    /// <summary>Overwrites this matrix with the factors L D Lᵀ of a + shift × b, without pivoting.</summary>
    /// <returns>
    /// The number of negative pivots. For a real matrix that is the number of its negative eigenvalues, by Sylvester's
    /// law of inertia.
    /// </returns>
    public int Factor(ChainMatrix a, Complex shift, ChainMatrix b)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            entries[i] = a.entries[i] + shift * b.entries[i];
        }

        int negative = 0;
        for (int unknown = 0; unknown < Size; unknown++)
        {
            var (block, k) = Place(unknown);

            // An unknown that two blocks share has a part of its diagonal entry in each.
            this[block, k, k] += k == 0 && block > 0 ? this[block - 1, degree, degree] : 0;
            if (this[block, k, k] == 0)
            {
                this[block, k, k] = 1e-30;
            }

            Complex pivot = this[block, k, k];
            negative += pivot.Real < 0 ? 1 : 0;
            for (int i = k + 1; i <= degree; i++)
            {
                Complex factor = this[block, k, i] / pivot;
                this[block, i, k] = factor;
                for (int j = i; j <= degree; j++)
                {
                    this[block, i, j] -= factor * this[block, k, j];
                }
            }
        }

        return negative;
    }

    /// <summary>
    /// Overwrites the right-hand side <paramref name="x"/> with the solution, and returns it. Call <see cref="Factor"/>
    /// first.
    /// </summary>
    public Complex[] Solve(Complex[] x)
    {
        for (int unknown = 0; unknown < Size; unknown++)
        {
            var (block, k) = Place(unknown);
            for (int i = k + 1; i <= degree; i++)
            {
                x[unknown + i - k] -= this[block, i, k] * x[unknown];
            }
        }

        for (int unknown = Size - 1; unknown >= 0; unknown--)
        {
            var (block, k) = Place(unknown);
            x[unknown] /= this[block, k, k];
            for (int i = k + 1; i <= degree; i++)
            {
                x[unknown] -= this[block, i, k] * x[unknown + i - k];
            }
        }

        return x;
    }

    /// <summary>Returns the block in which an unknown is eliminated, and its row there.</summary>
    private (int Block, int Index) Place(int unknown) =>
        unknown == Size - 1 ? (blocks - 1, degree) : Math.DivRem(unknown, degree);
}
