using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// The cells by the step that each allows, shortest first. Implicit cells are always the first few of them.
/// All of it follows from the system and the order, so it is the same on every rank and in every run.
/// </summary>
internal sealed class CellRanking
{
    /// <summary>(ω × height / ‖Ĉ‖)² at a mesh's highest frequency. It hardly depends on the cells' shape.</summary>
    private const double FrequencyFactor = 0.65;

    /// <summary>A mesh has small cells if the step of its typical cell is this many times theirs.</summary>
    private const double LeastGain = 2;

    /// <summary>More cells are made implicit only if that gains this factor.</summary>
    private const double WorthMore = 1.15;

    // Measured, in steps of an explicit cell: an implicit one, one that touches it, and their set-up.
    private const double ImplicitCost = 8;
    private const double NeighbourCost = 3;
    private const double SetUpSteps = 100;

    private readonly Mesh mesh;
    private readonly int order;
    private readonly int[] cells;
    private readonly double[] steps;
    private readonly double[] lengths;

    // By cell: its share of the area in front of the matched layer.
    private readonly double[] shares;

    public CellRanking(WaveSystem system, int order)
    {
        (mesh, this.order) = (system.Mesh, order);
        IElement element = Elements.Standard(mesh.Shape, order);
        CornerIntegrals vector = new(system, element, FieldKind.Electric), scalar = new(system, element, FieldKind.Magnetic);
        double factor = FrequencyFactor * SquaredNorm(element.Curl), area = 0;
        int count = mesh.CellCount;
        (cells, steps, lengths, shares) = (new int[count], new double[count], new double[count], new double[count]);
        for (int cell = 0; cell < count; cell++)
        {
            var (length, height) = Size(new(cell, 0, mesh.Shape.Centre));
            area += shares[cell] = system.Layer?.Depth(mesh.Centre(cell)) > 0 ? 0 : length * height;
            bool varies = !vector.IsUniform(cell) || !scalar.IsUniform(cell);
            for (int corner = 0; varies && corner < mesh.Shape.Corners; corner++)
            {
                height = Math.Min(height, Size(new(cell, corner, 0.4 * mesh.Shape.Centre)).Height);
            }

            (cells[cell], steps[cell], lengths[cell]) = (cell, 2 * height / Math.Sqrt(factor), length);
        }

        VectorMath.Scale(shares.AsSpan(), area > 0 ? 1 / area : 0);
        Array.Sort(steps, cells);
        int typical = 0;
        for (double share = shares[cells[0]]; share <= 0.5 && typical + 1 < count; share += shares[cells[typical]])
        {
            typical++;
        }

        Most = steps[typical] >= LeastGain * steps[0] ? Before(steps[typical]) : 0;

        // The longest side and the height on it, in the time that a wave takes. Γ holds the sides' squares over ε J.
        (double Length, double Height) Size(CornerPoint point)
        {
            MappedPoint at = system.Map(point);
            Matrix3 gamma = vector.Weight(point.Cell, at, 1, 0).Inverse();
            double mass = scalar.Weight(point.Cell, at, 1, 0).ZZ;
            double third = mesh.Shape == CellShape.Triangle ? gamma.XX + gamma.YY - 2 * gamma.XY : 0;
            double longest = Math.Max(Math.Max(gamma.XX, gamma.YY), third);
            return (Math.Sqrt(longest * mass / gamma.X.CrossZ(gamma.Y)), Math.Sqrt(mass / longest));
        }
    }

    /// <summary>How many are smaller than the typical cell, which halves the area. None on a quasi-uniform mesh.</summary>
    public int Most { get; }

    /// <summary>Ascending.</summary>
    public int[] First(int count)
    {
        int[] first = cells[..count];
        Array.Sort(first);
        return first;
    }

    /// <summary>About the stability limit with this many implicit cells.</summary>
    public double Step(int count) => steps[count];

    /// <summary>How many cells ask for less than this step. Cells that differ by rounding stay together.</summary>
    public int Before(double step)
    {
        int count = 0;
        while (count < steps.Length && steps[count] < step)
        {
            count++;
        }

        while (count < steps.Length && !Separates(count))
        {
            count--;
        }

        return count;
    }

    /// <summary>
    /// About the relative error that the mesh itself gives a mode of this frequency: the dispersion error
    /// (p! / (2p)!)² (kh)^(2p) / (4p + 2) of elements as long as a corner, averaged over the area.
    /// </summary>
    public double MeshError(double omega)
    {
        int p = Math.Max(order, 1);
        double factor = 1.0 / (4 * p + 2), error = 0;
        for (int i = p + 1; i <= 2 * p; i++)
        {
            factor /= i * i;
        }

        for (int cell = 0; cell < shares.Length; cell++)
        {
            error += shares[cell] * factor * Math.Pow(omega * lengths[cell] / 2, 2 * p);
        }

        return error;
    }

    /// <summary>The number of implicit cells that makes a run cheapest, with the longest step that they may take.</summary>
    /// <param name="budget">The most that the square of the step times their share of the area may be.</param>
    public (int Count, double LongestStep) Cheapest(double duration, double budget)
    {
        var best = (Count: 0, LongestStep: double.PositiveInfinity);
        double cost = cells.Length, share = 0, toBeat = cost * duration / steps[0] / LeastGain;
        double[] costs = new double[Most == 0 ? 0 : cells.Length];
        for (int count = 1; count <= Most; count++)
        {
            int cell = cells[count - 1];
            foreach (int vertex in mesh.VerticesOf(cell))
            {
                foreach (int corner in mesh.CornersAt(vertex))
                {
                    Raise(corner / mesh.Shape.Corners, NeighbourCost);
                }
            }

            // The factor of a cluster of n cells holds n log n entries.
            Raise(cell, ImplicitCost * Math.Max(1, Math.Log(count, 300)));
            share += shares[cell];
            double longest = Math.Sqrt(budget / share);
            double total = cost * duration / Math.Min(steps[count], longest) + (cost - cells.Length) * SetUpSteps;
            if (total < toBeat && Separates(count))
            {
                (best, toBeat) = ((count, longest), total / WorthMore);
            }
        }

        return best;

        void Raise(int cell, double to)
        {
            cost += Math.Max(0, to - costs[cell]);
            costs[cell] = Math.Max(to, costs[cell]);
        }
    }

    // By the power method, to a few per cent.
    private static double SquaredNorm(DenseMatrix matrix)
    {
        double[] x = new double[matrix.Rows], image = new double[matrix.Columns];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = Noise.At((ulong)i);
        }

        for (int i = 0; i < 30; i++)
        {
            VectorMath.Scale(x.AsSpan(), 1 / VectorMath.Norm(x));
            matrix.ApplyTransposed(x, image);
            matrix.Apply(image, x);
        }

        return VectorMath.Norm(x);
    }

    private bool Separates(int count) => count == 0 || steps[count] > (1 + 1e-6) * steps[count - 1];
}
