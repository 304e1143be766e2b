using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Bases;

/// <summary>
/// Builds orthonormal bases by modified Gram–Schmidt with pivoting, for the elements' reference spaces. Unlike the
/// bases of a singular value decomposition, these are fixed by their input and not by its rounding. That matters
/// because checkpoints hold coefficients in them.
/// </summary>
internal static class Orthonormal
{
    /// <summary>
    /// A vector counts as dependent once what remains of it is below this share of the longest input.
    /// </summary>
    private const double RankTolerance = 1e-8;

    // An earlier candidate wins unless a later one is clearly longer, so that ties never hang on the last bit.
    private const double PivotAdvantage = 1.0137;

    /// <summary>Returns an orthonormal basis of the span of some vectors of comparable length.</summary>
    public static List<double[]> Span(IEnumerable<double[]> vectors) => Extend([], vectors);

    /// <summary>
    /// Returns an orthonormal basis of all vectors of the given length that are orthogonal to the constraints.
    /// </summary>
    public static List<double[]> Complement(int length, IEnumerable<double[]> constraints)
    {
        List<double[]> basis = Span(constraints);
        int rank = basis.Count;
        DenseMatrix identity = DenseMatrix.Identity(length);
        return Extend(basis, Enumerable.Range(0, length).Select(i => identity.Row(i).ToArray()))[rank..];
    }

    /// <summary>
    /// Makes a linearly independent vector orthonormal to the basis, in place, and adds it to the basis. The second
    /// projection removes what rounding left of the first.
    /// </summary>
    public static void Append(List<double[]> basis, double[] vector)
    {
        RemoveComponents(vector, basis);
        RemoveComponents(vector, basis);
        Normalize(vector);
        basis.Add(vector);
    }

    public static void Normalize(Span<double> vector) => VectorMath.Scale(vector, 1 / VectorMath.Norm(vector));

    /// <summary>Enlarges the basis until it spans the vectors too, always taking the longest remainder next.</summary>
    private static List<double[]> Extend(List<double[]> basis, IEnumerable<double[]> vectors)
    {
        List<double[]> candidates = [.. vectors.Select(vector => (double[])vector.Clone())];
        double floor = RankTolerance * candidates.Select(vector => VectorMath.Norm(vector)).DefaultIfEmpty().Max();
        foreach (double[] candidate in candidates)
        {
            RemoveComponents(candidate, basis);
        }

        while (Longest(candidates, floor) is { } pivot)
        {
            candidates.Remove(pivot);
            Append(basis, pivot);
            foreach (double[] candidate in candidates)
            {
                VectorMath.AddScaled(candidate, -VectorMath.Dot(candidate, pivot), pivot);
            }
        }

        return basis;
    }

    /// <summary>Returns the next pivot, or null if no candidate is longer than the floor.</summary>
    private static double[]? Longest(List<double[]> candidates, double floor)
    {
        double[]? longest = null;
        foreach (double[] candidate in candidates)
        {
            double length = VectorMath.Norm(candidate);
            if (length > floor)
            {
                longest = candidate;
                floor = PivotAdvantage * length;
            }
        }

        return longest;
    }

    private static void RemoveComponents(double[] vector, List<double[]> basis)
    {
        foreach (double[] member in basis)
        {
            VectorMath.AddScaled(vector, -VectorMath.Dot(vector, member), member);
        }
    }
}
