using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// The running total of the work that some loads (sources or losses) have done on a field during time stepping, for the
/// run's energy balance. Each SIMD lane holds another cell. The fields are staggered in time, so an update may reach
/// past the instant at which they are read, and the part beyond that instant is tracked separately.
/// </summary>
internal struct EnergyAccount<T>
    where T : unmanaged, ILanes<T>
{
    private T total;

    // The part of the latest update that lies after the instant at which fields are read.
    private T ahead;

    /// <summary>The work up to the instant at which fields are read, summed over the lanes.</summary>
    public readonly double UntilNow => LaneMath<T>.Sum(total - ahead);

    public readonly T Ahead => ahead;

    public void BeginUpdate() => ahead = default;

    /// <summary>
    /// Records one half of an update's work, ½ step × power, where the power is x · load with the field x either before
    /// or after the update.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T power, double step, WorkShare share)
    {
        T half = T.Broadcast(step / 2) * power;
        total = T.MultiplyAdd(T.Broadcast(share.Counted), half, total);
        ahead = T.MultiplyAdd(T.Broadcast(share.Ahead), half, ahead);
    }
}

/// <summary>Says how one half of an update's work, ½ step x · load, enters the energy balance.</summary>
/// <param name="Counted">The share that is added to the total.</param>
/// <param name="Ahead">The share that belongs to times after the instant at which fields are read.</param>
internal readonly record struct WorkShare(double Counted, double Ahead);

/// <summary>
/// Says how both halves of an update's work enter the balance: <c>Old</c> is for the half with the field before the
/// update, and <c>New</c> for the half with the field after it.
/// </summary>
internal readonly record struct WorkSplit(WorkShare Old, WorkShare New)
{
    /// <summary>The split of an update that ends before the fields are read.</summary>
    public static WorkSplit Past { get; } = new(new(Counted: 1, Ahead: 0), new(Counted: 1, Ahead: 0));

    /// <summary>
    /// Returns the split of a step's last update, which straddles the instant at which fields are read. Leapfrog's
    /// conserved energy gives the second half to the next step. Higher orders balance the field energy, so they cut at
    /// the mean of the two values.
    /// </summary>
    public static WorkSplit Straddling(bool leapfrog) => leapfrog
        ? new(Old: new(Counted: 1, Ahead: 0), New: new(Counted: 1, Ahead: 1))
        : new(Old: new(Counted: 1, Ahead: 0.25), New: new(Counted: 1, Ahead: 0.75));

    /// <summary>Returns the split of the half update that opens a run, which lies wholly after t = 0.</summary>
    public static WorkSplit Opening(bool leapfrog) => leapfrog
        ? new(Old: default, New: new(Counted: 2, Ahead: 2))
        : new(Old: new(Counted: 1, Ahead: 1), New: new(Counted: 1, Ahead: 1));
}
