using KiteVerify.Problems.Definition;
using static System.FormattableString;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Checks a user's materials. It refuses properties that the physics does not have, and values that are not finite, not
/// positive or not passive.
/// </summary>
internal static class MaterialCheck
{
    // Products of a few such values, and their squares, stay within the range of doubles.
    private const double Smallest = 1e-30;
    private const double Largest = 1e30;

    /// <summary>
    /// Refuses properties and tensors that this physics does not take, and poles or an index with gain.
    /// </summary>
    public static void Names(Material material, Physics physics)
    {
        if ((material.DispersiveKey ?? (material.Index is null ? null : "index")) is { } key
            && !physics.MaterialProperties.Contains(key))
        {
            throw material.Origin.Error($"{key} is no material property for {physics.Name}, "
                + $"which has {string.Join(", ", physics.MaterialProperties)}. Remove it.");
        }

        Passive(material);
        foreach (var (name, value) in material.Properties)
        {
            if (!physics.MaterialProperties.Contains(name))
            {
                throw Place(material, value).Error(
                    $"{name} is no material property for {physics.Name}, "
                    + $"which has {string.Join(", ", physics.MaterialProperties)}.");
            }

            if (value.IsTensor && !physics.TensorProperties.Contains(name))
            {
                string reason = physics.TensorProperties switch
                {
                    [] => "no property can",
                    [var tensor] => $"only {tensor}, which acts on the in-plane field, can",
                    var all => $"only {string.Join(" and ", all)} can",
                };
                throw Place(material, value)
                    .Error($"{name} cannot be a tensor for {physics.Name}: {reason}. Give a number or a formula.");
            }

            if (value.IsTensor && value.Rows != physics.Dimension)
            {
                throw Place(material, value).Error(physics.Dimension == 3
                    ? $"{name} is a 2 × 2 tensor, but the mesh is 3D. Give three rows of three."
                    : $"{name} is a 3 × 3 tensor, but the mesh lies in the plane. Give two rows of two.");
            }
        }
    }

    /// <summary>
    /// Checks a material's constants at once, and returns a copy whose functions of position check each value that they
    /// give.
    /// </summary>
    public static Material Guard(Material material) => material with
    {
        Epsilon = Guard(material, "epsilon", material.Epsilon),
        Mu = Guard(material, "mu", material.Mu),
        Sigma = Guard(material, "sigma", material.Sigma, mayVanish: true),
        Density = Guard(material, "density", material.Density),
        SoundSpeed = Guard(material, "sound_speed", material.SoundSpeed),
    };

    /// <summary>Refuses an index, a pole or a loss tangent that would amplify waves or is out of range.</summary>
    private static void Passive(Material material)
    {
        if (material.Index?.Fault is { } fault)
        {
            throw material.Origin.Error($"the index of region {Definition.Names.Quote(material.Region)} {fault}");
        }

        (string Name, double Value)[] values =
        [
            .. (material.Drude ?? []).SelectMany(pole => new[]
            {
                ("the frequency of a drude pole", pole.Frequency), ("the damping of a drude pole", pole.Damping),
            }),
            .. (material.Lorentz ?? []).SelectMany(pole => new[]
            {
                ("the strength of a lorentz pole", pole.Strength), ("the frequency of a lorentz pole", pole.Frequency),
                ("the damping of a lorentz pole", pole.Damping),
            }),
            ("loss_tangent", material.LossTangent ?? 0),
        ];
        foreach (var (name, value) in values.Where(given => given.Value is not (>= 0 and <= Largest)))
        {
            bool gains = value < 0 && !name.Contains("frequency", StringComparison.Ordinal);
            throw material.Origin.Error(
                Invariant($"{name} in region {Definition.Names.Quote(material.Region)} is {value:G6}")
                + (gains
                    ? ", which is gain. Only passive materials are taken, and in them it is not negative."
                    : ", but must lie between 0 and 1e30."));
        }
    }

    private static MaterialValue? Guard(Material material, string name, MaterialValue? given, bool mayVanish = false)
    {
        if (given is null)
        {
            return null;
        }

        Matrix3 Checked(Matrix3 value, Point? at)
        {
            string? fault = Fault(value, given.IsTensor, mayVanish);
            if (fault is null)
            {
                return value;
            }

            throw Place(material, given).Error(
                $"{name} of region {Definition.Names.Quote(material.Region)} {fault}, "
                + $"but is {Show(value, given.Rows)}{(at is null ? "" : $" at {at}")}."
                + (name == "epsilon" && value.XX < 0 ? " Give a metal by drude poles or by its index." : ""));
        }

        return given.Value.Function is { } function
            ? new(new Coefficient<Matrix3>(at => Checked(function(at), at)), given.Rows)
            : new(Checked(given.Value.Constant, null), given.Rows);
    }

    /// <summary>Returns the rule that a value breaks, in words for a message, or null if the value is sound.</summary>
    private static string? Fault(Matrix3 value, bool isTensor, bool mayVanish) => value switch
    {
        _ when !double.IsFinite((value.X + value.Y + value.Z).Dot(new(1, 1, 1))) => "must be finite",
        _ when mayVanish => value.XX < 0 ? "must not be negative" : value.XX > Largest ? "must be at most 1e30" : null,
        _ when new Point(value.XY - value.YX, value.X.Z - value.Z.X, value.Y.Z - value.Z.Y).Length
            > 1e-14 * Math.Abs(value.XX + value.YY) => "must be symmetric",
        _ when value.XX <= 0 || (isTensor && (value.X.CrossZ(value.Y) <= 0 || value.Determinant <= 0)) =>
            isTensor ? "must be positive definite" : "must be positive",
        _ when Math.Min(value.XX, Math.Min(value.YY, value.ZZ)) < Smallest
            || Math.Max(value.XX, Math.Max(value.YY, value.ZZ)) > Largest => "must lie between 1e-30 and 1e30",
        _ => null,
    };

    private static string Show(Matrix3 value, int rows)
    {
        string List(Func<int, string> entry) =>
            rows == 1 ? entry(0) : $"[{string.Join(", ", Enumerable.Range(0, rows).Select(entry))}]";
        return List(row => List(column => Invariant($"{value[row, column]:G6}")));
    }

    /// <summary>Returns the place where the user gave this value, or else that of its material.</summary>
    private static Origin Place(Material material, MaterialValue value) =>
        value.Origin.Place is null ? material.Origin : value.Origin;
}
