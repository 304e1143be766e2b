namespace KiteVerify.CellMethod;

internal static class Tridiagonal
{
    /// <summary>Of a positive semidefinite matrix, by bisection: x is above all eigenvalues if x − T has positive pivots.</summary>
    public static double LargestEigenvalue(List<double> diagonal, List<double> offDiagonal)
    {
        double low = diagonal.Max(), high = 3 * low;
        for (int halving = 0; halving < 50; halving++)
        {
            double middle = (low + high) / 2, pivot = middle - diagonal[0];
            for (int i = 1; i < diagonal.Count && pivot > 0; i++)
            {
                pivot = middle - diagonal[i] - offDiagonal[i - 1] / pivot * offDiagonal[i - 1];
            }

            (low, high) = pivot > 0 ? (low, middle) : (middle, high);
        }

        return high;
    }
}
