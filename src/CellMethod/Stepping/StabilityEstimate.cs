using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// ω_max = √λ_max(M_μ⁻¹ C M_ε⁻¹ Cᵀ) by Lanczos' method, which needs two fields like f and one sweep an iteration.
/// </summary>
internal static class StabilityEstimate<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Up to this many unknowns, iterations are so cheap that the estimate is taken to many digits.</summary>
    private const long SmallProblem = 200_000;

    private const int MostIterations = 400;

    /// <summary>The estimate has settled when this many iterations raised it by less than the tolerance.</summary>
    private const int Window = 8;

    /// <summary>Overwrites the three fields; <paramref name="previous"/> must be zero.</summary>
    /// <param name="held">The kinds of cell on which f is held at zero.</param>
    public static double HighestFrequency(
        BatchDomain domain, ISweeper<T> sweeper,
        BatchField<T> electric, BatchField<T> current, BatchField<T> previous, CellKind held = default)
    {
        long unknowns = domain.Discretization.Unknowns(FieldKind.Magnetic);
        var (least, tolerance) =
            unknowns + domain.Discretization.Unknowns(FieldKind.Electric) <= SmallProblem ? (100, 1e-8) : (30, 6e-4);
        FillStart(domain, held, current);
        sweeper.SolveMass(electric, current);

        // The fields are multiples x = c q of the Lanczos vectors, chosen so that the next is previous
        // + gain × (L − α) current.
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
            (gain, length) = (-gain * (length / nextLength) * (length / nextLength), nextLength);
            if (diagonal.Count >= least - Window)
            {
                estimates.Add(Tridiagonal.LargestEigenvalue(diagonal, offDiagonal));
            }

            bool exhausted = offDiagonal[^1] <= 1e-9 * diagonal.Max();
            if (exhausted
                || (diagonal.Count >= least && estimates[^1] - estimates[^(Window + 1)] <= tolerance * estimates[^1]))
            {
                break;
            }
        }

        double highest = Math.Sqrt(Tridiagonal.LargestEigenvalue(diagonal, offDiagonal));
        return double.IsFinite(highest + length)
            ? highest
            : throw new ComputationException("The stable step is not finite: check the mesh size and the materials.");
    }

    /// <summary>Loads of f that depend on the cell's number alone, hence not on the layout.</summary>
    /// <param name="weight">By cell: the amplitude, in the norm of the mass.</param>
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

    // The highest modes sit on the stiffest cells, so those get the most weight; no cell gets none, unless it is held.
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

    // max tr Γ / (μ J) over the corners is proportional to the square of the cell's own highest frequency.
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
