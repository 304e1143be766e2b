using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Ranks the cells of a plane mesh by the explicit time step that each allows, shortest first, and decides how many of
/// them should be stepped implicitly. The implicit cells are always the first few of the ranking. Everything follows
/// from the system and the order, so it is the same on every MPI rank and in every run.
/// </summary>
internal sealed class CellRanking
{
    /// <summary>
    /// The value of (ω × height / ‖Ĉ‖)² at a mesh's highest frequency ω, where Ĉ is the reference curl and a cell's
    /// height is measured as a wave's travel time. It hardly depends on the cells' shape.
    /// </summary>
    private const double FrequencyFactor = 0.65;

    /// <summary>A mesh has small cells if the step of its typical cell is this many times theirs.</summary>
    private const double LeastGain = 2;

    /// <summary>More cells are made implicit only if that gains this factor.</summary>
    private const double WorthMore = 1.1;

    /// <summary>
    /// What a cell costs more for being curved or of a varying medium, for lying in the matched layer, or for having
    /// poles. All costs are measured ones, in time steps of one plain cell.
    /// </summary>
    private const double SpecialCost = 2.5;

    /// <summary>
    /// What a neighbour of an implicit cell costs more. An implicit cell adds as much, and one more for each order.
    /// </summary>
    private const double NeighbourCost = 1.5;

    /// <summary>
    /// Implicit cells cost twice as much once their matrices take this many bytes, and at most four times as much.
    /// </summary>
    private const double CacheBytes = 30e6;

    /// <summary>
    /// Beyond a 50th of the mesh, no more cells are chosen than fit their matrices into this many bytes.
    /// </summary>
    private const double MostBytes = 300e6;

    /// <summary>Setting up the implicit cells costs as much as they add to this many time steps.</summary>
    private const double SetUpSteps = 150;

    /// <summary>Steps or areas that differ by less than this share are equal.</summary>
    private const double Rounding = 1e-6;

    private readonly Mesh mesh;
    private readonly double explicitCost;
    private readonly double bytesPerCell;
    private readonly int order;

    /// <summary>The cells in the order of the ranking.</summary>
    private readonly int[] cells;

    /// <summary>The step that each cell allows, in the same order.</summary>
    private readonly double[] steps;

    /// <summary>For each cell of the mesh, the time that a wave takes along its longest side.</summary>
    private readonly double[] lengths;

    /// <summary>For each cell of the mesh, its share of the area in front of the matched layer.</summary>
    private readonly double[] shares;

    public CellRanking(WaveSystem system, int order)
    {
        mesh = system.Mesh;
        this.order = order;
        IElement element = Elements.Standard(mesh.Shape, order);
        CornerIntegrals vector = new(system, element, FieldKind.Electric);
        CornerIntegrals scalar = new(system, element, FieldKind.Magnetic);
        double factor = FrequencyFactor * SquaredNorm(element.Curl);
        double area = 0;
        int count = mesh.CellCount;
        bytesPerCell = sizeof(double) * ImplicitCells.DoublesPerCell(element);
        cells = new int[count];
        steps = new double[count];
        lengths = new double[count];
        shares = new double[count];
        for (int cell = 0; cell < count; cell++)
        {
            var (length, height) = Size(new(cell, 0, mesh.Shape.Centre));
            bool varies = !vector.IsUniform(cell) || !scalar.IsUniform(cell);
            bool inLayer = system.Layer?.Depth(mesh.Centre(cell)) > 0;
            bool hasPoles = system.Media[cell].IsDispersive;
            shares[cell] = inLayer ? 0 : length * height;
            area += shares[cell];
            explicitCost += 1 + SpecialCost * ((varies ? 1 : 0) + (inLayer ? 1 : 0) + (hasPoles ? 1 : 0));
            for (int corner = 0; varies && corner < mesh.Shape.Corners; corner++)
            {
                height = Math.Min(height, Size(new(cell, corner, 0.4 * mesh.Shape.Centre)).Height);
            }

            cells[cell] = cell;
            steps[cell] = 2 * height / Math.Sqrt(factor);
            lengths[cell] = length;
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

        // Returns the longest side and the height on it, as times that a wave takes. Gamma, the inverse weight of the
        // vector field's mass, holds the sides' squares over ε J, where J is the Jacobian's determinant.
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
    /// The number of cells that are smaller than the typical cell, the one at which the ranking has covered half the
    /// area. It is 0 on a quasi-uniform mesh.
    /// </summary>
    public int Most { get; }

    /// <summary>Returns the first cells of the ranking, sorted by their numbers in the mesh.</summary>
    public int[] First(int count)
    {
        int[] first = cells[..count];
        Array.Sort(first);
        return first;
    }

    /// <summary>Estimates the longest stable step with this many implicit cells.</summary>
    public double Step(int count) => steps[count];

    /// <summary>
    /// Returns how many cells need less than this step. Cells that differ only by rounding stay together.
    /// </summary>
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

    /// <summary>Returns the next larger count that keeps together the cells which differ only by rounding.</summary>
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
    /// Estimates the relative error that the mesh itself gives a mode of this frequency. That is the dispersion error
    /// (p! / (2p)!)² (kh)^(2p) / (4p + 2) at the order p and the wave number k, averaged over the area, where h is half
    /// a cell's longest side.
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
    /// Returns the number of implicit cells that makes a run cheapest, with the longest step that their error allows.
    /// </summary>
    /// <param name="budget">The limit on the square of the step times the implicit cells' share of the area.</param>
    public (int Count, double LongestStep) Cheapest(double duration, double budget)
    {
        var best = (Count: 0, LongestStep: double.PositiveInfinity);
        double share = 0;
        double toBeat = explicitCost * duration / steps[0] / LeastGain;
        int most = (int)Math.Min(Most, MostBytes / bytesPerCell + cells.Length / 50.0);
        HashSet<int> reached = [];
        for (int count = 1; count <= most; count++)
        {
            foreach (int vertex in mesh.VerticesOf(cells[count - 1]))
            {
                foreach (int corner in mesh.CornersAt(vertex))
                {
                    reached.Add(corner / mesh.Shape.Corners);
                }
            }

            share += shares[cells[count - 1]];
            double longest = Math.Sqrt(budget / share);
            double cost = Cost(count, reached.Count - count);
            double total = (explicitCost + cost) * duration / Math.Min(steps[count], longest) + cost * SetUpSteps;
            if (total < toBeat && Separates(count))
            {
                best = (count, longest);
                toBeat = total / WorthMore;
            }
        }

        return best;
    }

    /// <summary>Returns the square of a matrix's spectral norm to a few per cent, by the power method.</summary>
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

    /// <summary>
    /// Returns what so many implicit cells and their neighbours add to a time step. Their sparse factor fills in with
    /// the logarithm of the cluster's width, which is about its cells divided by its neighbours.
    /// </summary>
    private double Cost(int count, int neighbours)
    {
        double width = count / Math.Max(neighbours, Math.Sqrt(count));
        return ((NeighbourCost + order) * count * Math.Max(1, Math.Log2(width) / 2) + NeighbourCost * neighbours)
            * Math.Min(1 + count * bytesPerCell / CacheBytes, 4);
    }

    /// <summary>
    /// Tells whether the steps on the two sides of a cut after <c>count</c> cells differ by more than rounding.
    /// </summary>
    private bool Separates(int count) => count == 0 || steps[count] > (1 + Rounding) * steps[count - 1];
}
