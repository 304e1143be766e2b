namespace KiteVerify;

/// <summary>The coefficients of a <see cref="WaveSystem"/> in one material.</summary>
/// <param name="VectorMass">ε, symmetric positive definite.</param>
/// <param name="ScalarMass">μ, positive.</param>
/// <param name="VectorLoss">σ, not negative.</param>
/// <param name="ScalarLoss">ρ, not negative.</param>
internal sealed record Medium(
    Coefficient<Matrix2> VectorMass,
    Coefficient<double> ScalarMass,
    Coefficient<double> VectorLoss = default,
    Coefficient<double> ScalarLoss = default)
{
    public static Medium Vacuum { get; } = new(Matrix2.Identity, 1.0);

    public Coefficient<double> Loss(FieldKind field) => field == FieldKind.Vector ? VectorLoss : ScalarLoss;

    public bool IsLossy(FieldKind field) => Loss(field).Varies || Loss(field).Constant != 0;

    public bool Varies(FieldKind field) => Loss(field).Varies || (field == FieldKind.Vector ? VectorMass.Varies : ScalarMass.Varies);
}

/// <summary>A constant, or a function of position that is safe to call from several threads.</summary>
internal readonly record struct Coefficient<T>(T Constant, Func<Point, T>? Function = null)
    where T : struct
{
    public Coefficient(Func<Point, T> function)
        : this(default, function)
    {
    }

    public bool Varies => Function is not null;

    public static implicit operator Coefficient<T>(T constant) => new(constant);

    public T At(Point position) => Function is null ? Constant : Function(position);
}
