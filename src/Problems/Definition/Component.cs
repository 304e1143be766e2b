namespace KiteVerify.Problems.Definition;

/// <summary>
/// A named field or source that is <paramref name="Sign"/> times one entry of a <see cref="FieldValue"/>.
/// </summary>
/// <param name="Name">As users write it.</param>
/// <param name="Slot">The entry.</param>
/// <param name="Sign">1 or −1.</param>
/// <param name="Unit">In SI; for a source, per unit area.</param>
/// <param name="IsFlow">Measured like H or v, which the solver holds multiplied by the background's impedance.</param>
internal sealed record Component(string Name, Slot Slot, int Sign, string Unit, bool IsFlow)
{
    public FieldKind Kind => Slot.Field;

    public double Read(FieldValue value) => Sign * value[Kind][Slot.Axis];

    public FieldValue Write(double value) => FieldValue.Of(Kind, Point.Along(Slot.Axis, Sign * value));
}

/// <summary>One Cartesian component of one field. The named ones are those of the plane.</summary>
internal readonly record struct Slot(FieldKind Field, int Axis, bool IsAlongCurve = false)
{
    public static Slot X => new(FieldKind.Electric, 0);

    public static Slot Y => new(FieldKind.Electric, 1);

    public static Slot Scalar => new(FieldKind.Magnetic, 2);

    /// <summary>Along a curve; carried in X.</summary>
    public static Slot Tangent => X with { IsAlongCurve = true };
}
