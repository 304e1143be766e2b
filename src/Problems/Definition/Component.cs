namespace KiteVerify.Problems.Definition;

/// <summary>
/// A component of a field or a source under the name that users know, such as Ez or Jx. It equals
/// <paramref name="Sign"/> times one entry of the solver's <see cref="FieldValue"/>. Each <see cref="Physics"/> lists
/// its components.
/// </summary>
/// <param name="Name">The name as users write it.</param>
/// <param name="Slot">The entry of the solver's fields that holds the component.</param>
/// <param name="Sign">The factor between the two, 1 or −1.</param>
/// <param name="Unit">The SI unit. For a source it is that of a density per unit area.</param>
/// <param name="IsFlow">
/// Whether the component is measured like H or the velocity v, which the solver holds multiplied by the impedance of
/// the background medium (vacuum or air).
/// </param>
internal sealed record Component(string Name, Slot Slot, int Sign, string Unit, bool IsFlow)
{
    public FieldKind Kind => Slot.Field;

    /// <summary>Returns this component of the solver's fields, still in the solver's units.</summary>
    public double Read(FieldValue value) => Sign * value[Kind][Slot.Axis];

    /// <summary>
    /// Returns the solver's fields in which this component has the given value and all others are zero.
    /// </summary>
    public FieldValue Write(double value) => FieldValue.Of(Kind, Point.Along(Slot.Axis, Sign * value));
}

/// <summary>
/// One Cartesian component of one of the solver's two fields, the "electric" u and the "magnetic" f. The static members
/// name the slots of a planar problem, where u lies in the plane and the scalar f points along z.
/// </summary>
internal readonly record struct Slot(FieldKind Field, int Axis, bool IsAlongCurve = false)
{
    public static Slot X => new(FieldKind.Electric, 0);

    public static Slot Y => new(FieldKind.Electric, 1);

    public static Slot Scalar => new(FieldKind.Magnetic, 2);

    /// <summary>The component of u along a curve. Its value is carried in the entry of <see cref="X"/>.</summary>
    public static Slot Tangent => X with { IsAlongCurve = true };
}
