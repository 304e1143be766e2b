using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Spectral;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// One point of a band diagram's path, at which the eigenvalues λ = ω² and the group velocities dω/dk = (dλ/dk) / 2ω
/// are computed. A "slope" here is dλ/dk, where k is the wave vector. For several modes of one frequency the slope is a
/// matrix, as in degenerate perturbation theory.
/// </summary>
/// <param name="Bloch">The Bloch vector, in the basis of the reciprocal lattice.</param>
/// <param name="Heading">The Cartesian unit vector along which the bands are followed from this point.</param>
internal readonly record struct BandPoint(Point Bloch, Point Heading)
{
    /// <summary>
    /// Frequencies within this relative distance count as one, since a mesh that lacks the symmetry of the unit cell
    /// splits a degenerate frequency slightly.
    /// </summary>
    public const double Degenerate = 1e-4;

    /// <summary>
    /// A band is a cone at ω = 0, so its velocity there is taken from a point beside the tip. That point's distance
    /// along the heading is this number over the lattice's size.
    /// </summary>
    private const double OffTheTip = 1e-4;

    /// <summary>Returns three numbers for each of the lowest bands: λ, then the x and y components of dω/dk.</summary>
    public double[] Solve(BlochSweep sweep, Lattice lattice, int count)
    {
        EigenSolution<Complex> modes = sweep.Solve(Bloch, count, 4 * Degenerate);
        int tips = modes.Values.Count(value => value < 1e-12 * sweep.Unit);
        List<Point> velocities = Velocities(sweep, modes, tips, modes.Values.Length);
        if (tips > 0)
        {
            Point beside = Bloch + lattice.Bloch(OffTheTip / lattice.Reduced().Size * Heading);
            velocities.InsertRange(0, Velocities(sweep, sweep.Solve(beside, tips, 0), 0, tips));
        }

        return [.. modes.Values.Take(count).Zip(velocities, (value, v) => new[] { value, v.X, v.Y })
            .SelectMany(band => band)];
    }

    /// <summary>
    /// Splits a range of ascending values into clusters in which neighbours lie within a distance of each other.
    /// </summary>
    private static IEnumerable<(int First, int Count)> Clusters(
        double[] values, int first, int end, Func<double, double> distance)
    {
        for (int last = first; last < end; last++)
        {
            if (last + 1 == end || values[last + 1] - values[last] > distance(values[last]))
            {
                yield return (first, last + 1 - first);
                first = last + 1;
            }
        }
    }

    /// <summary>
    /// Returns the group velocities of the modes from one index up to, but not including, another. Among the modes of
    /// one frequency, those that go on as bands are the eigenvectors of the slope along the heading.
    /// </summary>
    private List<Point> Velocities(BlochSweep sweep, EigenSolution<Complex> modes, int from, int end)
    {
        List<Point> velocities = [];
        foreach (var (first, count) in Clusters(modes.Values, from, end, value => 2 * Degenerate * value))
        {
            Complex[][,] slopes = sweep.Slopes(modes, first, count);
            double omega = Math.Sqrt(modes.Values[first..(first + count)].Average());
            Point[] found = count == 1 ? [new(slopes[0][0, 0].Real, slopes[1][0, 0].Real)] : Branches(slopes, omega);
            velocities.AddRange(found.Select(slope => omega > 0 ? 0.5 / omega * slope : default));
        }

        return velocities;
    }

    /// <summary>
    /// Returns the slope of each band that leaves a degenerate frequency. Bands that stay together along the heading
    /// are told apart by their slopes across it.
    /// </summary>
    /// <param name="slopes">The matrices of dλ/dk for the x and the y component of k.</param>
    private Point[] Branches(Complex[][,] slopes, double omega)
    {
        Point normal = new(-Heading.Y, Heading.X);
        int size = slopes[0].GetLength(0);
        var unitVectors = new Complex[size][];
        for (int i = 0; i < size; i++)
        {
            unitVectors[i] = new Complex[size];
            unitVectors[i][i] = 1;
        }

        var (along, modes) = Diagonalize(slopes, Heading, unitVectors);
        var branches = new Point[size];
        foreach (var (first, count) in Clusters(along, 0, size, _ => 2 * Degenerate * omega))
        {
            double[] across = Diagonalize(slopes, normal, modes[first..(first + count)]).Values;
            for (int i = 0; i < count; i++)
            {
                branches[first + i] = along[first + i] * Heading + across[i] * normal;
            }
        }

        return branches;
    }

    /// <summary>
    /// Projects the matrix of the slope in a direction onto the vectors <paramref name="span"/>, and returns the
    /// eigenpairs of the projection in ascending order.
    /// </summary>
    private static (double[] Values, Complex[][] Vectors) Diagonalize(
        Complex[][,] slopes, Point direction, Complex[][] span)
    {
        int size = slopes[0].GetLength(0), count = span.Length;
        var matrix = new Complex[count, count];
        for (int pair = 0; pair < count * count; pair++)
        {
            var (i, j) = Math.DivRem(pair, count);
            for (int entry = 0; entry < size * size; entry++)
            {
                var (m, n) = Math.DivRem(entry, size);
                Complex slope = direction.X * slopes[0][m, n] + direction.Y * slopes[1][m, n];
                matrix[i, j] += Complex.Conjugate(span[i][m]) * slope * span[j][n];
            }
        }

        var schur = new SchurForm(matrix, count);
        double[] values = [.. span.Select((_, i) => schur.T[i, i].Real)];
        Complex[][] vectors = [.. span.Select((_, i) => span.Select((_, j) => schur.U[j, i]).ToArray())];
        Array.Sort(values, vectors);
        return (values, vectors);
    }
}
