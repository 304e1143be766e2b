using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Says under which names, signs and units the solver's two fields appear in a VTK file. In the plane, the solver's
/// "electric" field u is the vector and its "magnetic" field f is the scalar, whatever the physics.
/// </summary>
/// <param name="ElectricName">The user's name for u, such as "E".</param>
/// <param name="MagneticName">The user's name for f, such as "Hz", or "H" on tetrahedra.</param>
/// <param name="ToUser">Converts the solver's values by applying signs, rotations and units.</param>
internal sealed record VtkFields(string ElectricName, string MagneticName, Func<FieldValue, FieldValue> ToUser)
{
    public string? ElectricUnit { get; init; }

    public string? MagneticUnit { get; init; }

    /// <summary>The unit of the mesh's coordinates, which are written as they are.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>
    /// The imaginary part of complex fields, or null for real ones. Complex fields are written as arrays whose names
    /// end in _re and _im. For a mode, the amplitudes written are f and i times the stored u.
    /// </summary>
    public ICellFields? Imaginary { get; init; }

    /// <summary>
    /// Whether the complex fields are those of an instant and not of a mode, so that u is written as it is.
    /// </summary>
    public bool IsSnapshot { get; init; }

    /// <summary>The ending of the names of the arrays that ParaView shows first.</summary>
    public string Suffix => Imaginary is null ? "" : "_re";

    /// <summary>Returns a model's names, signs and units, with all values multiplied by a factor.</summary>
    public static VtkFields Of(Model model, double factor = 1)
    {
        ScaledField[] fields = [.. model.Fields];
        FieldValue ToUser(FieldValue value)
        {
            Span<double> packed = stackalloc double[fields.Length];
            for (int i = 0; i < fields.Length; i++)
            {
                packed[i] = factor * fields[i].Of(value);
            }

            return FieldValue.Unpack(packed);
        }

        var (first, last) = (fields[0], fields[^1]);
        return new(model.Problem.Physics.VectorName, model.Mesh.Dimension == 3 ? last.Name[..^1] : last.Name, ToUser)
        {
            ElectricUnit = first.Unit.Length > 0 ? first.Unit : null,
            MagneticUnit = last.Unit.Length > 0 ? last.Unit : null,
            LengthUnit = model.Problem.Units.Length,
        };
    }
}
