namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// The two unknown fields of a <see cref="WaveSystem"/>: ε u′ = curl f − j and μ f′ = −curl u − m, without losses.
/// </summary>
internal enum FieldKind : byte
{
    /// <summary>
    /// The field u. In the plane it is the vector: E in the Hz polarization, −H in the Ez polarization, and the
    /// velocity turned by 90° in acoustics.
    /// </summary>
    Electric,

    /// <summary>The field f. In the plane it is the scalar: Hz, Ez or the pressure.</summary>
    Magnetic,
}

/// <summary>
/// The Cartesian components of the fields u and f, or of their source currents j and m, at one point.
/// </summary>
internal readonly record struct FieldValue(Point Electric, Point Magnetic)
{
    /// <summary>Creates a value in the plane, with u = (x, y, 0) and f = (0, 0, scalar).</summary>
    public FieldValue(double x, double y, double scalar)
        : this(new(x, y), new(0, 0, scalar))
    {
    }

    /// <summary>The z component of f, which in the plane is its only one.</summary>
    public double Scalar => Magnetic.Z;

    public Point this[FieldKind field] => field == FieldKind.Electric ? Electric : Magnetic;

    public static FieldValue operator +(FieldValue a, FieldValue b) =>
        new(a.Electric + b.Electric, a.Magnetic + b.Magnetic);

    /// <summary>Returns the value in which one field is given and the other is zero.</summary>
    public static FieldValue Of(FieldKind field, Point value) =>
        field == FieldKind.Electric ? new(value, default) : new(default, value);

    /// <summary>
    /// Returns how many components need not vanish: u_x, u_y and f_z in the plane, and all six in space.
    /// </summary>
    public static int PackedLength(int dimension) => dimension == 2 ? 3 : 6;

    public static FieldValue Unpack(ReadOnlySpan<double> packed) => packed.Length == 3
        ? new(packed[0], packed[1], packed[2])
        : new(new(packed[0], packed[1], packed[2]), new(packed[3], packed[4], packed[5]));

    /// <summary>
    /// Writes the components that need not vanish. The span's length, 3 or 6, tells the plane from space.
    /// </summary>
    public void Pack(Span<double> packed)
    {
        ReadOnlySpan<double> all = [Electric.X, Electric.Y, Electric.Z, Magnetic.X, Magnetic.Y, Magnetic.Z];
        all[..packed.Length].CopyTo(packed);
        packed[^1] = Magnetic.Z;
    }
}
