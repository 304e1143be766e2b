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
    private const double WorthMore = 1.1;

    // Costs as measured, in steps of a plain cell. A curved or varying cell, one in the layer or with poles adds this.
    private const double SpecialCost = 2.5;

    /// <summary>What a neighbour adds. An implicit cell adds as much, and one more for each order.</summary>
    private const double NeighbourCost = 1.5;

    /// <summary>Implicit cells cost twice as much once their matrices fill this, and at most four times.</summary>
    private const double CacheBytes = 30e6;

    /// <summary>Beyond a 50th of the cells, no more are chosen than keep this much.</summary>
    private const double MostBytes = 300e6;

    private const double SetUpSteps = 150;

    /// <summary>Steps or areas that differ by less than this share are equal.</summary>
    private const double Rounding = 1e-6;

    private readonly Mesh mesh;
    private readonly double explicitCost;
    private readonly double bytesPerCell;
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
        CornerIntegrals vector = new(system, element, FieldKind.Electric);
        CornerIntegrals scalar = new(system, element, FieldKind.Magnetic);
        double factor = FrequencyFactor * SquaredNorm(element.Curl), area = 0;
        int count = mesh.CellCount;
        bytesPerCell = sizeof(double) * ImplicitCells.DoublesPerCell(element);
        (cells, steps, lengths, shares) = (new int[count], new double[count], new double[count], new double[count]);
        for (int cell = 0; cell < count; cell++)
        {
            var (length, height) = Size(new(cell, 0, mesh.Shape.Centre));
            bool varies = !vector.IsUniform(cell) || !scalar.IsUniform(cell);
            bool inLayer = system.Layer?.Depth(mesh.Centre(cell)) > 0, hasPoles = system.Media[cell].IsDispersive;
            area += shares[cell] = inLayer ? 0 : length * height;
            explicitCost += 1 + SpecialCost * ((varies ? 1 : 0) + (inLayer ? 1 : 0) + (hasPoles ? 1 : 0));
            for (int corner = 0; varies && corner < mesh.Shape.Corners; corner++)
            {
                height = Math.Min(height, Size(new(cell, corner, 0.4 * mesh.Shape.Centre)).Height);
            }

            (cells[cell], steps[cell], lengths[cell]) = (cell, 2 * height / Math.Sqrt(factor), length);
        }

        VectorMath.Scale(shares.AsSpan(), area > 0 ? 1 / area : 0);
        Array.Sort(steps, cells);

        // On a grid it is common that small cells fill just half the area, or have just half the step.
        int typical = 0;
        double covered = shares[cells[0]];
        while (covered <= 0.5 + Rounding && typical + 1 < count)
        {
            typical++;
            covered += shares[cells[typical]];
        }

        Most = (1 + Rounding) * steps[typical] >= LeastGain * steps[0] ? Before(steps[typical]) : 0;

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

    /// <summary>
    /// How many are smaller than the typical cell, which halves the area. None on a quasi-uniform mesh.
    /// </summary>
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

    /// <summary>The next larger count that keeps together the cells which differ by rounding.</summary>
    public int After(int count)
    {
        int next = count + 1;
        while (next < steps.Length && !Separates(next))
        {
            next++;
        }

        return next;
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

    /// <summary>
    /// The number of implicit cells that makes a run cheapest, with the longest step that they may take.
    /// </summary>
    /// <param name="budget">The most that the square of the step times their share of the area may be.</param>
    public (int Count, double LongestStep) Cheapest(double duration, double budget)
    {
        var best = (Count: 0, LongestStep: double.PositiveInfinity);
        double share = 0, toBeat = explicitCost * duration / steps[0] / LeastGain;
        int most = (int)Math.Min(Most, MostBytes / bytesPerCell + cells.Length / 50.0);
        HashSet<int> reached = [];
        for (int count = 1; count <= most; count++)
        {
            foreach (int vertex in mesh.VerticesOf(cells[count - 1]))
            {
                Array.ForEach(mesh.CornersAt(vertex), corner => reached.Add(corner / mesh.Shape.Corners));
            }

            share += shares[cells[count - 1]];
            double longest = Math.Sqrt(budget / share), cost = Cost(count, reached.Count - count);
            double total = (explicitCost + cost) * duration / Math.Min(steps[count], longest) + cost * SetUpSteps;
            if (total < toBeat && Separates(count))
            {
                (best, toBeat) = ((count, longest), total / WorthMore);
            }
        }

        return best;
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

    // A factor fills in with the logarithm of its cluster's width, which is about its cells over its neighbours.
    private double Cost(int count, int neighbours)
    {
        double width = count / Math.Max(neighbours, Math.Sqrt(count));
        return ((NeighbourCost + order) * count * Math.Max(1, Math.Log2(width) / 2) + NeighbourCost * neighbours)
            * Math.Min(1 + count * bytesPerCell / CacheBytes, 4);
    }

    private bool Separates(int count) => count == 0 || steps[count] > (1 + Rounding) * steps[count - 1];
}
