using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>A field at t = 0.</summary>
/// <param name="Field">One of <see cref="Physics.FieldNames"/>.</param>
/// <param name="Value">A function of x and y that is safe to call from several threads.</param>
public sealed record InitialField(string Field, Func<double, double, double> Value)
{
    /// <summary>A function of x, y and z. <see cref="Value"/> then gives it at z = 0.</summary>
    public InitialField(string field, Func<double, double, double, double> value)
        : this(field, new Spatial(value).InPlane)
    {
    }

    internal Origin Origin { get; init; }

    internal double At(Point at) =>
        Value.Target is Spatial spatial ? spatial.Value(at.X, at.Y, at.Z) : Value(at.X, at.Y);

    private sealed record Spatial(Func<double, double, double, double> Value)
    {
        public double InPlane(double x, double y) => Value(x, y, 0);
    }
}
