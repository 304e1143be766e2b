namespace KiteVerify.Problems;

/// <summary>
/// A function of place and time that drives a run. Its parts must be safe to call from several threads.
/// </summary>
public sealed class Excitation
{
    internal Excitation(IReadOnlyList<Product> products, Func<Point, double, double>? remainder)
    {
        Products = products;
        Remainder = remainder;
    }

    internal IReadOnlyList<Product> Products { get; }

    /// <summary>What is left after the products.</summary>
    internal Func<Point, double, double>? Remainder { get; }

    /// <summary>A case's value depends on t, so its amplitude cannot be told from its signal.</summary>
    internal bool HidesSignal { get; init; }

    /// <summary>The same signal of t everywhere.</summary>
    public static Excitation Uniform(Func<double, double> signal) => Separable((_, _) => 1, signal);

    /// <summary>shape(x, y) × signal(t). The shape is projected once.</summary>
    public static Excitation Separable(Func<double, double, double> shape, Func<double, double> signal) =>
        new([new(at => shape(at.X, at.Y), signal)], null);

    /// <summary>shape(x, y, z) × signal(t). The shape is projected once.</summary>
    public static Excitation Separable(Func<double, double, double, double> shape, Func<double, double> signal) =>
        new([new(at => shape(at.X, at.Y, at.Z), signal)], null);

    /// <summary>Any value(x, y, t). It is projected at every step.</summary>
    public static Excitation General(Func<double, double, double, double> value) =>
        new([], (at, t) => value(at.X, at.Y, t));

    /// <summary>Any value(x, y, z, t). It is projected at every step.</summary>
    public static Excitation General(Func<double, double, double, double, double> value) =>
        new([], (at, t) => value(at.X, at.Y, at.Z, t));

    internal sealed record Product(Func<Point, double> Shape, Func<double, double> Signal);
}
