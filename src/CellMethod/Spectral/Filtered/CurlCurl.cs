using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// Applies B = M_μ⁻¹ C M_ε⁻¹ Cᵀ, and polynomials in it, for the eigensolver on tetrahedra. C is the discrete curl, and
/// M_ε and M_μ are the masses of the electric field u and the magnetic field f. No matrix is formed: it uses the same
/// passes over the mesh as time stepping does.
/// Vectors hold this MPI rank's unknowns of f, and every rank must make each call.
/// </summary>
internal abstract class CurlCurl : IDisposable
{
    public static CurlCurl Create(IDiscretization discretization, Backend backend)
    {
        var setup = new SteppingSetup(discretization, new());
        return SimdWidth.Widest switch
        {
            2 => new Swept<Lanes2>(setup, backend),
            4 => new Swept<Lanes4>(setup, backend),
            _ => new Swept<Lanes8>(setup, backend),
        };
    }

    /// <summary>Estimates the largest eigenvalue of B, a little too low.</summary>
    public abstract double EstimateHighest();

    /// <summary>
    /// Advances f in place by leapfrog steps, starting from u = 0. A step of the lengths (a, b) is u += a M_ε⁻¹ Cᵀ f
    /// and then f −= b M_μ⁻¹ C u.
    /// </summary>
    public abstract void Advance(Span<double> unknowns, IEnumerable<(double Electric, double Magnetic)> steps);

    /// <summary>Overwrites f with B f.</summary>
    public abstract void Apply(Span<double> unknowns);

    /// <summary>Returns both fields of a mode with the eigenvalue ω²: the given f, and u = M_ε⁻¹ Cᵀ f / ω.</summary>
    public abstract ICellFields Mode(double eigenvalue, ReadOnlySpan<double> unknowns);

    public abstract void Dispose();

    /// <summary>The implementation for one SIMD vector type, whose fields hold one cell in each lane.</summary>
    private sealed class Swept<T> : CurlCurl
        where T : unmanaged, ILanes<T>
    {
        private readonly BatchDomain domain;
        private readonly ISweeper<T> sweeper;
        private readonly BatchField<T> electric;
        private readonly BatchField<T> magnetic;
        private readonly BatchField<T> image;
        private readonly double[] ofCell;

        /// <summary>For each owned cell and each of its functions, the index of the unknown on this rank.</summary>
        private readonly int[] dofs;

        public Swept(SteppingSetup setup, Backend backend)
        {
            domain = new(setup.Discretization, backend, setup.Kinds, T.Count);

            // No two cells share a nodal f, so a rank holds all unknowns of its cells.
            NodalSpace space = domain.Element.Magnetic as NodalSpace ?? throw new InputException(
                "On tetrahedra an eigenproblem needs an element with the standard spaces.");
            IDofMap map = domain.Discretization.Dofs(FieldKind.Magnetic);
            ofCell = new double[space.Size];
            dofs = new int[checked(Cells.Length * space.Size)];
            for (int i = 0; i < Cells.Length; i++)
            {
                map.CellDofs(Cells[i], dofs.AsSpan(i * space.Size, space.Size));
            }

            int first = map.Range.First;
            dofs = Array.ConvertAll(dofs, dof => dof - first);
            sweeper = TimeSteppers.Sweeper<T>(setup, domain);
            electric = new(domain.Layout, domain.Element.Electric.Size);
            magnetic = new(domain.Layout, space.Size);
            image = new(domain.Layout, space.Size);
        }

        private int[] Cells => domain.Discretization.Partition.OwnedCells;

        public override double EstimateHighest()
        {
            electric.Doubles.Clear();
            magnetic.Doubles.Clear();
            image.Doubles.Clear();
            return Math.Pow(StabilityEstimate<T>.HighestFrequency(domain, sweeper, electric, magnetic, image), 2);
        }

        public override void Advance(Span<double> unknowns, IEnumerable<(double Electric, double Magnetic)> steps)
        {
            Write(unknowns);
            electric.Doubles.Clear();
            foreach (var (a, b) in steps)
            {
                sweeper.Run(new(electric, magnetic, a, b));
            }

            Read(magnetic, unknowns);
        }

        public override void Apply(Span<double> unknowns)
        {
            Write(unknowns);
            image.Doubles.Clear();
            sweeper.AddCurlCurl(magnetic, 1, image, scratch: electric);
            Read(image, unknowns);
        }

        public override ICellFields Mode(double eigenvalue, ReadOnlySpan<double> unknowns)
        {
            Write(unknowns);
            electric.Doubles.Clear();
            sweeper.Run(new(electric, magnetic, 1 / Math.Sqrt(eigenvalue), 0));
            var fields = new CellFields(domain.Discretization);
            foreach (int cell in Cells)
            {
                electric.Read(cell, fields[FieldKind.Electric, cell]);
                magnetic.Read(cell, fields[FieldKind.Magnetic, cell]);
            }

            return fields;
        }

        public override void Dispose() => sweeper.Dispose();

        private void Write(ReadOnlySpan<double> unknowns)
        {
            int next = 0;
            foreach (int cell in Cells)
            {
                for (int i = 0; i < ofCell.Length; i++)
                {
                    ofCell[i] = unknowns[dofs[next]];
                    next++;
                }

                magnetic.Write(cell, ofCell);
            }
        }

        private void Read(BatchField<T> field, Span<double> unknowns)
        {
            int next = 0;
            foreach (int cell in Cells)
            {
                field.Read(cell, ofCell);
                foreach (double value in ofCell)
                {
                    unknowns[dofs[next]] = value;
                    next++;
                }
            }
        }
    }
}
