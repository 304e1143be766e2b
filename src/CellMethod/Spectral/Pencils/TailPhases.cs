using System.Numerics;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The diagonal matrix Φ of Bloch phases in the plane eigensolver. A cell's tail is its own copy of the unknowns that
/// it shares with its neighbours, and equals Φ times those unknowns. A phase is exp(ik·R) for the Bloch vector k and a
/// lattice translation R, so it differs from 1 only on a periodic boundary.
/// </summary>
internal sealed class TailPhases<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly int size;
    private readonly LatticeStep[] steps;
    private readonly T[] phases;

    /// <summary>The entries whose translation is not zero.</summary>
    private readonly List<int> moved = [];

    /// <summary>Starts with all phases equal to 1, until <see cref="MoveTo"/> sets a Bloch vector.</summary>
    /// <param name="size">The length of one cell's tail.</param>
    /// <param name="steps">
    /// The translation of each entry of all tails, cell after cell. It is empty if there are no phases.
    /// </param>
    public TailPhases(int size, LatticeStep[] steps)
    {
        this.size = size;
        this.steps = steps;
        phases = new T[steps.Length];
        Array.Fill(phases, T.One);
        for (int entry = 0; entry < steps.Length; entry++)
        {
            if (steps[entry] != default)
            {
                moved.Add(entry);
            }
        }
    }

    public IReadOnlyList<int> Moved => moved;

    public LatticeStep Step(int entry) => steps[entry];

    public void MoveTo(Point bloch)
    {
        foreach (int entry in moved)
        {
            Complex phase = steps[entry].Phase(bloch);
            phases[entry] = Create<T>(phase.Real, phase.Imaginary);
        }
    }

    /// <summary>
    /// Multiplies by Φ or its conjugate, in place, the tail of the cell at a position among this MPI rank's cells.
    /// </summary>
    public void Apply(int position, Span<Vector<double>> tail, bool conjugate)
    {
        for (int i = 0; i < tail.Length && moved.Count > 0; i++)
        {
            if (steps[position * size + i] != default)
            {
                T phase = phases[position * size + i];
                tail[i] = Times(conjugate ? Conjugate(phase) : phase, tail[i]);
            }
        }
    }

    /// <summary>Returns Φᴴ Z Φ for a cell's clique Z, the real dense matrix that acts on its tail.</summary>
    public T[] Clique(int position, double[] clique)
    {
        if (clique is T[] real)
        {
            return real;
        }

        T[] phased = GC.AllocateUninitializedArray<T>(clique.Length);
        for (int i = 0; i < size; i++)
        {
            T left = Conjugate(At(i));
            for (int j = 0; j < size; j++)
            {
                T phase = left * At(j);
                double entry = clique[i * size + j];
                phased[i * size + j] = Create<T>(entry * Re(phase), entry * Im(phase));
            }
        }

        return phased;

        T At(int row) => phases.Length == 0 ? T.One : phases[position * size + row];
    }
}
