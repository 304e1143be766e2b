namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// The boundary condition on a facet (a side of a cell), in terms of the electric field u, the magnetic field f and the
/// normal n.
/// </summary>
/// <param name="Zeroed">The field whose tangential part vanishes there, if any.</param>
/// <param name="Opening">What prescribes f there instead, if anything.</param>
internal readonly record struct Wall(FieldKind? Zeroed, Opening Opening = Opening.Closed)
{
    /// <summary>No condition: the fields pass the facet.</summary>
    public static Wall None => default;

    /// <summary>The wall with n × u = 0.</summary>
    public static Wall Electric => new(FieldKind.Electric);

    /// <summary>The wall with n × f = 0.</summary>
    public static Wall Magnetic => new(FieldKind.Magnetic);

    public static Wall Driven => new(null, Opening.Driven);

    public static Wall Absorbing => new(null, Opening.Absorbing);

    public bool IsOpen => Opening != Opening.Closed;

    /// <summary>Whether the wall prescribes f and leaves the tangential u free.</summary>
    public bool IsNatural => IsOpen || Zeroed == FieldKind.Magnetic;
}

/// <summary>How energy passes a wall.</summary>
internal enum Opening : byte
{
    Closed,

    /// <summary>The field f is given by a source on a <see cref="DrivenWallSupport"/>.</summary>
    Driven,

    /// <summary>The first-order Silver–Müller condition f = √(ε/μ) n × u absorbs outgoing waves.</summary>
    Absorbing,
}
