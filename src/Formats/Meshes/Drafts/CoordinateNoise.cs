using System.Globalization;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Estimates the rounding error in the coordinates of a mesh file, from the number of digits that they have. In a mesh
/// of high order that error makes straight edges look slightly curved, so edges that are straight within it are
/// straightened.
/// </summary>
internal sealed class CoordinateNoise
{
    // A file with fewer digits was written by hand, and is taken to have this many. With more than the most digits, the
    // noise does no harm.
    private const int FewestDigits = 6;
    private const int MostDigits = 13;
    private const int MostDecimals = 15;
    private const double SinglePrecision = 6e-8;

    // Whatever the digits, an edge that bulges by more than this fraction of its length is curved.
    private const double LargestBulge = 0.01;

    // The significant digits and the decimal places that suffice for every coordinate, and whether all are floats.
    private readonly int digits = FewestDigits;
    private readonly int decimals;
    private readonly bool isSingle = true;

    public CoordinateNoise(IEnumerable<double> coordinates)
    {
        double largest = double.Epsilon;
        foreach (double x in coordinates.TakeWhile(_ => !IsNegligible))
        {
            largest = Math.Max(largest, Math.Abs(x));
            isSingle &= Math.Abs((float)x - x) <= 1e-15 * Math.Abs(x);
            while (digits <= MostDigits && !HasDigits(x, digits))
            {
                digits++;
            }

            while (decimals < MostDecimals && Math.Round(x, decimals) != x)
            {
                decimals++;
            }
        }

        decimals = Math.Max(decimals, FewestDigits - 1 - (int)Math.Floor(Math.Log10(largest)));
    }

    private bool IsNegligible => digits > MostDigits && !isSingle;

    /// <summary>Returns the largest rounding error of a coordinate of the given magnitude.</summary>
    public double At(double size)
    {
        // Single precision is printed with up to nine digits, or in full.
        double binary = isSingle || digits <= 9 ? SinglePrecision * size : 0;
        double lastPlace = Math.Max(Math.Floor(Math.Log10(size)) + 1 - digits, -decimals);
        return binary + (digits > MostDigits ? 0 : Math.Pow(10, lastPlace) / 2);
    }

    /// <summary>
    /// Moves the nodes of each nearly straight edge onto its chord, in place, so that the cells at an edge agree.
    /// Returns how many of the nodes are to be used: if all edges are straight, the nodes on faces and in the interior
    /// are only noise, and are left out.
    /// </summary>
    /// <param name="nodes">The cell's nodes in Gmsh's order: the vertices, then edge by edge, then the rest.</param>
    /// <param name="corners">The number of vertices, 3 or 4.</param>
    /// <param name="edges">The number of edges: as many as vertices in the plane, and 6 for a tetrahedron.</param>
    /// <param name="order">The cell's geometry order.</param>
    public int Straighten(Span<Point> nodes, int corners, int edges, int order)
    {
        if (IsNegligible)
        {
            return nodes.Length;
        }

        bool isStraight = true;
        for (int side = 0; side < edges; side++)
        {
            var (from, to) = edges > corners ? HighOrderNodes.Edges[side] : (side, (side + 1) % corners);
            isStraight &= Snap(nodes.Slice(corners + side * (order - 1), order - 1), nodes[from], nodes[to]);
        }

        return isStraight ? corners + edges * (order - 1) : nodes.Length;
    }

    private static bool HasDigits(double x, int digits)
    {
        CultureInfo culture = CultureInfo.InvariantCulture;
        double rounded = double.Parse(x.ToString($"E{digits - 1}", culture), culture);
        return Math.Abs(rounded - x) <= 3e-16 * Math.Abs(x);
    }

    /// <summary>
    /// Spaces an edge's inner nodes evenly on its chord if all are within the noise of those places, and returns
    /// whether they were.
    /// </summary>
    private bool Snap(Span<Point> inner, Point from, Point to)
    {
        // The node and the chord are each off in every coordinate: 2√2 < 3 and 2√3 < 3.5.
        static double Size(Point at) => Math.Max(Math.Max(Math.Abs(at.X), Math.Abs(at.Y)), Math.Abs(at.Z));
        double reach = (from.Z == 0 && to.Z == 0 ? 3 : 3.5) * At(Math.Max(Size(from), Size(to)));
        double tolerance = Math.Min(reach, LargestBulge * (to - from).Length);
        Point step = 1.0 / (inner.Length + 1) * (to - from);
        for (int node = 0; node < inner.Length; node++)
        {
            if ((inner[node] - from - (node + 1) * step).Length > tolerance)
            {
                return false;
            }
        }

        for (int node = 0; node < inner.Length; node++)
        {
            inner[node] = from + (node + 1) * step;
        }

        return true;
    }
}
