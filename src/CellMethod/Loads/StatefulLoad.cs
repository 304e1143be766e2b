using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>A passive load on one batch that depends on the fields and their past.</summary>
internal abstract class StatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>What carries over from step to step.</summary>
    public abstract IEnumerable<PinnedArray<T>> State { get; }

    public abstract long Bytes { get; }

    /// <summary>
    /// load = the term for the current field, and its state advances by the step. Returns load · values.
    /// </summary>
    public abstract T Evaluate(FieldKind field, Span<T> load, ReadOnlySpan<T> values, double step);
}
