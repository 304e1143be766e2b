using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Vtk;

/// <summary>How the two unknowns appear to the user.</summary>
/// <param name="ElectricName">Such as "E".</param>
/// <param name="MagneticName">Such as "Hz", or "H" on tetrahedra.</param>
/// <param name="ToUser">Applies signs, rotations and units.</param>
internal sealed record VtkFields(string ElectricName, string MagneticName, Func<FieldValue, FieldValue> ToUser)
{
    public string? ElectricUnit { get; init; }

    public string? MagneticUnit { get; init; }

    /// <summary>Of the mesh's coordinates, which are written as they are.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>
    /// With it the fields are the real part of a mode, whose amplitudes f and iu are written as _re and _im.
    /// </summary>
    public ICellFields? Imaginary { get; init; }

    /// <summary>The complex fields are those of an instant, so u is written as it is.</summary>
    public bool IsSnapshot { get; init; }

    /// <summary>Of the arrays that ParaView shows first.</summary>
    public string Suffix => Imaginary is null ? "" : "_re";

    /// <summary>In a model's names, signs and units.</summary>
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
