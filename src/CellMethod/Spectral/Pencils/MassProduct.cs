namespace KiteVerify.CellMethod.Spectral;

/// <summary>The inner product xᵀ M y of vectors spread over ranks. Calls are collective.</summary>
internal sealed class MassProduct(IOperator matrix, ICommunicator communicator)
{
    private readonly double[] weighted = new double[matrix.Rows.Count];

    public IOperator Matrix => matrix;

    public IndexRange Range => matrix.Rows;

    public ICommunicator Communicator => communicator;

    /// <summary>M x, valid until the next call of any method.</summary>
    public ReadOnlySpan<double> Times(ReadOnlySpan<double> x)
    {
        matrix.Apply(x, weighted);
        return weighted;
    }

    public double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => communicator.Sum(VectorMath.Dot(x, Times(y)));

    public double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>Takes the span of an orthonormal basis out of x, normalizes the rest and returns the norm that it had.</summary>
    public double Orthonormalize(Span<double> x, IReadOnlyList<double[]> basis)
    {
        double[] products = new double[basis.Count + 1];
        for (int pass = 1; ; pass++)
        {
            Products(x, basis, products);
            double before = products[^1], after = before;
            for (int i = basis.Count - 1; i >= 0; i--)
            {
                // Most products of a Lanczos vector are at the level of rounding, and not worth a pass over memory.
                if (products[i] * products[i] > 1e-29 * before)
                {
                    VectorMath.AddScaled(x, -products[i], basis[i]);
                    after -= products[i] * products[i];
                }
            }

            // Gram–Schmidt leaves rounding errors in proportion to what it removed, so it repeats until that is little.
            if (after >= before / 2 || pass == 4)
            {
                double norm = after > 0 ? Math.Sqrt(after) : 0;
                VectorMath.Scale(x, norm > 0 ? 1 / norm : 0);
                return norm;
            }
        }
    }

    /// <summary>A vector without pattern that depends only on the seed and on the numbering of the unknowns.</summary>
    public double[] Noise(int seed)
    {
        double[] values = new double[Range.Count];
        for (int i = 0; i < values.Length; i++)
        {
            // The output function of the SplitMix64 generator.
            ulong bits = (((ulong)seed << 32) + (ulong)(Range.First + i) + 1) * 0x9E3779B97F4A7C15;
            bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
            bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
            values[i] = (double)(long)(bits ^ (bits >> 31)) / long.MaxValue;
        }

        return values;
    }

    /// <summary>Of x with each member of the basis, then with itself.</summary>
    private void Products(ReadOnlySpan<double> x, IReadOnlyList<double[]> basis, Span<double> products)
    {
        ReadOnlySpan<double> massTimesX = Times(x);
        int i = 0;
        for (; i + 4 <= basis.Count; i += 4)
        {
            DenseKernels.FourDots(massTimesX, basis[i], basis[i + 1], basis[i + 2], basis[i + 3], products[i..]);
        }

        for (; i < products.Length; i++)
        {
            products[i] = VectorMath.Dot(i < basis.Count ? basis[i] : x, massTimesX);
        }

        communicator.Sum(products);
    }
}
