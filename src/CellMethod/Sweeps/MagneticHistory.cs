using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// Keeps the magnetic field f as it was before its latest update. In a staggered scheme such as leapfrog, f runs ahead
/// of the electric field u by half that update, so its value at the instant of u is the mean of its values before and
/// after. To save memory traffic, the old value is copied only on the batches (SIMD groups of cells) that will be read.
/// </summary>
/// <param name="size">The number of coefficients of f in a cell.</param>
internal sealed class MagneticHistory<T>(BatchLayout layout, int size)
    where T : unmanaged, ILanes<T>
{
    private readonly bool[] watched = new bool[layout.BatchCount];

    public BatchField<T> Before { get; } = new(layout, size);

    /// <summary>Whether every batch is kept, and not only the watched ones.</summary>
    public bool KeepsAll { get; set; }

    /// <summary>Marks a batch to be kept from now on.</summary>
    public void Watch(int batch) => watched[batch] = true;

    public bool Keeps(int batch) => KeepsAll || watched[batch];

    /// <summary>Copies a batch's f into <see cref="Before"/>, if that batch is kept.</summary>
    public void Keep(int batch, ReadOnlySpan<T> magnetic)
    {
        if (Keeps(batch))
        {
            magnetic.CopyTo(Before[batch]);
        }
    }
}
