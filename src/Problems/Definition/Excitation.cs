namespace KiteVerify.Problems;

/// <summary>
/// The value of a <see cref="Current"/> or a driven <see cref="Boundary"/> as a function of position, in mesh units,
/// and of time, in the problem's units. The functions that you give must be safe to call from several threads.
/// </summary>
/// <remarks>
/// Prefer a shape times a signal where you can. Such a shape is projected onto the finite element space once, whereas a
/// general function is projected again at every time step.
/// </remarks>
public sealed class Excitation
{
    internal Excitation(IReadOnlyList<Product> products, Func<Point, double, double>? remainder)
    {
        Products = products;
        Remainder = remainder;
    }

    /// <summary>The terms of the form shape(position) × signal(time).</summary>
    internal IReadOnlyList<Product> Products { get; }

    /// <summary>
    /// The rest of the value, which is added to the <see cref="Products"/>, or null if there is none.
    /// </summary>
    internal Func<Point, double, double>? Remainder { get; }

    /// <summary>
    /// Whether the value was written in a case file as one formula in t, so that its amplitude cannot be told from its
    /// signal.
    /// </summary>
    internal bool HidesSignal { get; init; }

    /// <summary>Creates the value signal(t), which is the same everywhere.</summary>
    public static Excitation Uniform(Func<double, double> signal) => Separable((_, _) => 1, signal);

    /// <summary>Creates the value shape(x, y) × signal(t). The shape is projected once.</summary>
    public static Excitation Separable(Func<double, double, double> shape, Func<double, double> signal) =>
        new([new(at => shape(at.X, at.Y), signal)], null);

    /// <summary>Creates the value shape(x, y, z) × signal(t). The shape is projected once.</summary>
    public static Excitation Separable(Func<double, double, double, double> shape, Func<double, double> signal) =>
        new([new(at => shape(at.X, at.Y, at.Z), signal)], null);

    /// <summary>Creates an arbitrary value(x, y, t). It is projected at every time step.</summary>
    public static Excitation General(Func<double, double, double, double> value) =>
        new([], (at, t) => value(at.X, at.Y, t));

    /// <summary>Creates an arbitrary value(x, y, z, t). It is projected at every time step.</summary>
    public static Excitation General(Func<double, double, double, double, double> value) =>
        new([], (at, t) => value(at.X, at.Y, at.Z, t));

    internal sealed record Product(Func<Point, double> Shape, Func<double, double> Signal);
}
