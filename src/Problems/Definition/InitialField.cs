using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>The value of one field component at t = 0. List it in <see cref="Problem.Initial"/>.</summary>
/// <param name="Field">The name of the component, one of <see cref="Physics.FieldNames"/>.</param>
/// <param name="Value">A function of x and y that is safe to call from several threads.</param>
public sealed record InitialField(string Field, Func<double, double, double> Value)
{
    /// <summary>
    /// Creates an initial field from a function of x, y and z, for tetrahedra. <see cref="Value"/> then gives that
    /// function at z = 0.
    /// </summary>
    public InitialField(string field, Func<double, double, double, double> value)
        : this(field, new Spatial(value).InPlane)
    {
    }

    internal Origin Origin { get; init; }

    internal double At(Point at) =>
        Value.Target is Spatial spatial ? spatial.Value(at.X, at.Y, at.Z) : Value(at.X, at.Y);

    /// <summary>
    /// Holds a function of x, y and z behind a delegate of x and y, where <see cref="At"/> finds it again as the
    /// delegate's target.
    /// </summary>
    private sealed record Spatial(Func<double, double, double, double> Value)
    {
        public double InPlane(double x, double y) => Value(x, y, 0);
    }
}
