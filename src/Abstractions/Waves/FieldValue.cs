namespace KiteVerify.Abstractions.Waves;

/// <summary>The two unknowns of a <see cref="WaveSystem"/>, named as in its equations.</summary>
internal enum FieldKind : byte
{
    /// <summary>u. In the plane it is the vector: E for Hz, −H for Ez, and the turned velocity for acoustics.</summary>
    Electric,

    /// <summary>f. In the plane it is the scalar: Hz, Ez or the pressure.</summary>
    Magnetic,
}

/// <summary>Cartesian components of u and f, or of j and m, at one point.</summary>
internal readonly record struct FieldValue(Point Electric, Point Magnetic)
{
    /// <summary>In the plane.</summary>
    public FieldValue(double x, double y, double scalar)
        : this(new(x, y), new(0, 0, scalar))
    {
    }

    /// <summary>f in the plane.</summary>
    public double Scalar => Magnetic.Z;

    public Point this[FieldKind field] => field == FieldKind.Electric ? Electric : Magnetic;

    public static FieldValue operator +(FieldValue a, FieldValue b) =>
        new(a.Electric + b.Electric, a.Magnetic + b.Magnetic);

    /// <summary>One field, with the other zero.</summary>
    public static FieldValue Of(FieldKind field, Point value) =>
        field == FieldKind.Electric ? new(value, default) : new(default, value);

    /// <summary>How many components need not vanish.</summary>
    public static int PackedLength(int dimension) => dimension == 2 ? 3 : 6;

    public static FieldValue Unpack(ReadOnlySpan<double> packed) => packed.Length == 3
        ? new(packed[0], packed[1], packed[2])
        : new(new(packed[0], packed[1], packed[2]), new(packed[3], packed[4], packed[5]));

    /// <summary>The components that need not vanish, as many as the span is long.</summary>
    public void Pack(Span<double> packed)
    {
        ReadOnlySpan<double> all = [Electric.X, Electric.Y, Electric.Z, Magnetic.X, Magnetic.Y, Magnetic.Z];
        all[..packed.Length].CopyTo(packed);
        packed[^1] = Magnetic.Z;
    }
}
