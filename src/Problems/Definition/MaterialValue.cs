namespace KiteVerify.Problems;

/// <summary>A number, a symmetric tensor, or a function of position that is safe to call from several threads.</summary>
public sealed class MaterialValue
{
    internal MaterialValue(Coefficient<Matrix2> value, bool isTensor, Origin origin = default)
    {
        Value = value;
        IsTensor = isTensor;
        Origin = origin;
    }

    internal Coefficient<Matrix2> Value { get; }

    internal bool IsTensor { get; }

    internal Origin Origin { get; }

    /// <summary>The same number everywhere.</summary>
    public static implicit operator MaterialValue(double value) => new(Matrix2.Isotropic(value), isTensor: false);

    /// <summary>The tensor [[xx, xy], [xy, yy]].</summary>
    public static MaterialValue Tensor(double xx, double xy, double yy) => new(new Matrix2(xx, xy, xy, yy), isTensor: true);

    /// <summary>A number that varies smoothly with x and y.</summary>
    public static MaterialValue Varying(Func<double, double, double> value) =>
        new(new Coefficient<Matrix2>(at => Matrix2.Isotropic(value(at.X, at.Y))), isTensor: false);
}
