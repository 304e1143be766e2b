namespace KiteVerify.Problems;

/// <summary>A named field or source that is <paramref name="Sign"/> times one entry of a <see cref="FieldValue"/>.</summary>
/// <param name="Name">As users write it.</param>
/// <param name="Slot">The entry.</param>
/// <param name="Sign">1 or −1.</param>
/// <param name="Unit">In SI; for a source, per unit area.</param>
/// <param name="IsFlow">Measured like H or v, which the solver holds multiplied by the background's impedance.</param>
internal sealed record Component(string Name, Slot Slot, int Sign, string Unit, bool IsFlow)
{
    public FieldKind Kind => Slot == Slot.Scalar ? FieldKind.Scalar : FieldKind.Vector;

    public double Read(FieldValue value) => Sign * (Slot == Slot.Scalar ? value.Scalar : Slot == Slot.Y ? value.Y : value.X);

    public FieldValue Write(double value) =>
        Slot == Slot.Scalar ? new(0, 0, Sign * value) : Slot == Slot.Y ? new(0, Sign * value, 0) : new(Sign * value, 0, 0);
}

internal enum Slot
{
    X,
    Y,
    Scalar,

    /// <summary>Along a curve; carried in X.</summary>
    Tangent,
}
