using System.Numerics;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>Φ: the diagonal of Bloch phases between the shared unknowns and the cells' copies of them.</summary>
internal sealed class TailPhases<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly int size;
    private readonly LatticeStep[] steps;
    private readonly T[] phases;

    // The entries whose step is not zero.
    private readonly List<int> moved = [];

    /// <param name="size">Of one cell's tail.</param>
    /// <param name="steps">By entry of all tails; none if there are no phases.</param>
    public TailPhases(int size, LatticeStep[] steps)
    {
        (this.size, this.steps, phases) = (size, steps, new T[steps.Length]);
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

    /// <summary>Multiplies one cell's tail by Φ or by its conjugate.</summary>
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

    /// <summary>Φᴴ Z Φ of one cell's real clique.</summary>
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
