namespace KiteVerify.Verification.Cases;

/// <summary>
/// Yee's finite-difference time-domain scheme for Ex, Ey and Hz in a vacuum box with perfectly conducting walls. It
/// uses nothing from the solver. <c>LowestOrderClaims</c> checks that the cell method at order 0 on rectangles equals
/// it.
/// </summary>
internal sealed class YeeGrid(int columns, int rows, double dx, double dy)
{
    private readonly double[,] ex = new double[columns, rows + 1];
    private readonly double[,] ey = new double[columns + 1, rows];

    public double[,] Hz { get; } = new double[columns, rows];

    /// <summary>Returns all eigenvalues ω² of the scheme's difference operator, in ascending order.</summary>
    public double[] Spectrum() =>
    [
        .. (from m in Enumerable.Range(0, columns)
            from n in Enumerable.Range(0, rows)
            select Math.Pow(2 / dx * Math.Sin(Math.PI * m / (2 * columns)), 2)
                + Math.Pow(2 / dy * Math.Sin(Math.PI * n / (2 * rows)), 2))
                .Order(),
    ];

    /// <summary>
    /// Takes leapfrog steps of length <c>tau</c>. H lives at half steps, so the run begins and ends with half an update
    /// of H, which leaves both fields at the same instant.
    /// </summary>
    public void Advance(int steps, double tau)
    {
        for (int step = 0; step < steps; step++)
        {
            UpdateH(step == 0 ? tau / 2 : tau);
            UpdateE(tau);
        }

        UpdateH(tau / 2);
    }

    /// <summary>Returns the fields at a point, taking each component from its nearest node.</summary>
    public FieldValue At(Point point)
    {
        double x = point.X / dx, y = point.Y / dy;
        return new(ex[(int)x, (int)(y + 0.5)], ey[(int)(x + 0.5), (int)y], Hz[(int)x, (int)y]);
    }

    private void UpdateE(double tau)
    {
        for (int i = 0; i < columns; i++)
        {
            for (int j = 0; j < rows; j++)
            {
                ex[i, j] += j == 0 ? 0 : tau * (Hz[i, j] - Hz[i, j - 1]) / dy;
                ey[i, j] -= i == 0 ? 0 : tau * (Hz[i, j] - Hz[i - 1, j]) / dx;
            }
        }
    }

    private void UpdateH(double tau)
    {
        for (int i = 0; i < columns; i++)
        {
            for (int j = 0; j < rows; j++)
            {
                Hz[i, j] -= tau * ((ey[i + 1, j] - ey[i, j]) / dx - (ex[i, j + 1] - ex[i, j]) / dy);
            }
        }
    }
}
