using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// A term in the field equations that depends on the fields and on their past, on one batch of cells (one cell in each
/// SIMD lane). The perfectly matched layer is implemented as such a term, or load. <see cref="BatchLoads{T}"/> adds it
/// to the right-hand side in every time step, and counts its work as a loss.
/// </summary>
internal abstract class StatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The arrays that carry over from step to step, and so belong in a checkpoint.</summary>
    public abstract IEnumerable<PinnedArray<T>> State { get; }

    public abstract long Bytes { get; }

    /// <summary>
    /// Overwrites <c>load</c> with the term for a field whose coefficients are <c>values</c>, and advances the state by
    /// the step. It returns the power load · values for each cell.
    /// </summary>
    public abstract T Evaluate(FieldKind field, Span<T> load, ReadOnlySpan<T> values, double step);
}
