using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Estimates the highest angular frequency of the discrete system, from which the stable time step follows:
/// ω_max = √λ_max(L) with L = M_μ⁻¹ C M_ε⁻¹ Cᵀ. Here C is the discrete curl, M_ε the mass matrix of the electric field
/// u, and M_μ that of the magnetic field f. It uses Lanczos' method, which needs two vectors of the size of f, and one
/// pass over the mesh in each iteration.
/// </summary>
internal static class StabilityEstimate<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Up to this many unknowns, iterations are so cheap that the estimate is taken to many digits.</summary>
    private const long SmallProblem = 200_000;

    private const int MostIterations = 400;

    /// <summary>The estimate has settled when this many iterations raised it by less than the tolerance.</summary>
    private const int Window = 8;

    /// <summary>
    /// Returns ω_max. The three fields are scratch space and are overwritten, and <c>previous</c> must be zero on
    /// entry. Every MPI rank must call this.
    /// </summary>
    /// <param name="held">The kinds of cell on which f is held at zero.</param>
    public static double HighestFrequency(
        BatchDomain domain, ISweeper<T> sweeper,
        BatchField<T> electric, BatchField<T> current, BatchField<T> previous, CellKind held = default)
    {
        long unknowns = domain.Discretization.Unknowns(FieldKind.Magnetic);
        bool isSmall = unknowns + domain.Discretization.Unknowns(FieldKind.Electric) <= SmallProblem;
        int leastIterations = isSmall ? 100 : 30;
        double tolerance = isSmall ? 1e-8 : 6e-4;
        FillStart(domain, held, current);
        sweeper.SolveMass(electric, current);

        // The Lanczos vectors are not normalized. They are scaled so that the next one is previous + gain × (L − α)
        // current, where α is the newest diagonal entry of the tridiagonal matrix.
        List<double> diagonal = [], offDiagonal = [], estimates = [];
        double length = Math.Sqrt(sweeper.Product(FieldKind.Magnetic, current, current)), gain = 1 / length;
        while (length > 0 && diagonal.Count < Math.Min(unknowns, MostIterations))
        {
            sweeper.AddCurlCurl(current, gain, previous, scratch: electric);
            double overlap = sweeper.Product(FieldKind.Magnetic, current, previous) / length / length;
            domain.Team.ForEach(batch =>
            {
                T kept = T.Broadcast(domain.Layout.Kind(batch).HasAny(held) ? 0 : 1);
                LaneMath<T>.Combine(previous[batch], kept, T.Broadcast(-overlap), current[batch]);
            });
            (current, previous) = (previous, current);
            double nextLength = Math.Sqrt(sweeper.Product(FieldKind.Magnetic, current, current));
            diagonal.Add(overlap / gain);
            offDiagonal.Add(nextLength / length / Math.Abs(gain));
            gain = -gain * (length / nextLength) * (length / nextLength);
            length = nextLength;
            if (diagonal.Count >= leastIterations - Window)
            {
                estimates.Add(Tridiagonal.LargestEigenvalue(diagonal, offDiagonal));
            }

            bool exhausted = offDiagonal[^1] <= 1e-9 * diagonal.Max();
            bool settled = diagonal.Count >= leastIterations
                && estimates[^1] - estimates[^(Window + 1)] <= tolerance * estimates[^1];
            if (exhausted || settled)
            {
                break;
            }
        }

        double highest = Math.Sqrt(Tridiagonal.LargestEigenvalue(diagonal, offDiagonal));
        return double.IsFinite(highest + length)
            ? highest
            : throw new ComputationException("The stable step is not finite: check the mesh size and the materials.");
    }

    /// <summary>
    /// Fills a right-hand side for f with pseudo-random numbers. They depend on the cell's number in the mesh, and not
    /// on how cells are laid out in memory.
    /// </summary>
    /// <param name="weight">Gives each cell's amplitude, in the norm of the mass.</param>
    public static void FillNoise(BatchDomain domain, BatchField<T> loads, Func<int, double> weight) =>
        domain.Team.ForEach(batch =>
        {
            ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
            for (int lane = 0; lane < cells.Length; lane++)
            {
                double size = weight(cells[lane]) * Math.Sqrt(Stiffness(domain, cells[lane]).Mass);
                for (int i = 0; i < loads.Size; i++)
                {
                    LaneMath<T>.Lane(loads[batch], i, lane) =
                        size * Noise.At((ulong)cells[lane] * (ulong)loads.Size + (ulong)i);
                }
            }
        });

    /// <summary>
    /// Fills the right-hand side of the starting vector with noise. The highest modes sit on the stiffest cells, so
    /// those get the most weight. Every cell gets some, unless it is held at zero.
    /// </summary>
    private static void FillStart(BatchDomain domain, CellKind held, BatchField<T> loads)
    {
        BatchLayout layout = domain.Layout;
        bool IsHeld(int cell) => layout.Kinds[cell].HasAny(held);
        double[] stiffness = new double[layout.Kinds.Length];
        domain.Team.ForEach(batch =>
        {
            foreach (int cell in layout.Cells(batch))
            {
                stiffness[cell] = IsHeld(cell) ? 0 : Stiffness(domain, cell).Stiffness;
            }
        });
        double stiffest = domain.Communicator.Max(Math.Max(stiffness.Max(), double.Epsilon));
        FillNoise(domain, loads, cell => IsHeld(cell) ? 0 : Math.Max(Math.Pow(stiffness[cell] / stiffest, 8), 1e-3));
    }

    /// <summary>
    /// Returns a number that is proportional to the square of a cell's own highest frequency, and the scale of its mass
    /// of f. In the plane the former is the greatest tr Γ / (μ J) at any of the cell's vertices, where J is the
    /// Jacobian determinant and Γ the inverse of the tensor in the mass of u.
    /// </summary>
    private static (double Stiffness, double Mass) Stiffness(BatchDomain domain, int cell)
    {
        MappedPoint centre = domain.System.Map(new(cell, 0, domain.Element.Shape.Centre));
        Matrix3 gamma = domain.Integrals(FieldKind.Electric).Weight(cell, centre, 1, 0).Inverse();
        Matrix3 magnetic = domain.Integrals(FieldKind.Magnetic).Weight(cell, centre, 1, 0);
        if (domain.Element.Shape == CellShape.Tetrahedron)
        {
            // Γ summed over the six edges is the same from every corner.
            static double OverEdges(Matrix3 g) => 3 * (g.XX + g.YY + g.ZZ) - 2 * (g.XY + g.X.Z + g.Y.Z);
            double ofMagnetic = OverEdges(magnetic.Inverse());
            return (OverEdges(gamma) * ofMagnetic, 1 / ofMagnetic);
        }

        double mass = magnetic.ZZ;
        double thirdEdge = domain.Element.Shape == CellShape.Triangle ? gamma.XX + gamma.YY - 2 * gamma.XY : 0;
        return ((gamma.XX + gamma.YY + thirdEdge - Math.Min(Math.Min(gamma.XX, gamma.YY), thirdEdge)) / mass, mass);
    }
}
