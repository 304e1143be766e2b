using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Spaces;

/// <summary>
/// A finite element for the wave equations: a space for the electric field u and one for the magnetic field f on a
/// reference cell, with the curl matrix that couples them.
/// </summary>
[Experimental(Provisional.Id)]
public interface IElement
{
    /// <summary>The reference cell.</summary>
    CellShape Shape { get; }

    /// <summary>The polynomial degree, from which quadrature rules are chosen.</summary>
    int Order { get; }

    /// <summary>The space of f, which in the plane is the scalar.</summary>
    IReferenceSpace Magnetic { get; }

    /// <summary>The space of u, which in the plane is the vector.</summary>
    IReferenceSpace Electric { get; }

    /// <summary>
    /// The reference curl matrix Ĉ(s, e), with a row for each function s of f and a column for each function e of u. It
    /// holds no geometry, so it serves every cell.
    /// </summary>
    DenseMatrix Curl { get; }

    /// <summary>
    /// Returns what a side of a corner adds to <see cref="Curl"/> on a driven or absorbing wall, so that f is
    /// prescribed weakly there. Returns null if <see cref="Curl"/> does that already.
    /// </summary>
    DenseMatrix? OpenWallCurl(int corner, int side);
}

/// <summary>Helpers that apply to every element.</summary>
internal static class ElementExtensions
{
    public static IReferenceSpace Space(this IElement element, FieldKind field) =>
        field == FieldKind.Electric ? element.Electric : element.Magnetic;

    /// <summary>
    /// Returns the element, or throws <see cref="InputException"/> if it does not fit the mesh or its parts do not fit
    /// each other.
    /// </summary>
    public static IElement CheckedFor(this IElement element, Mesh mesh)
    {
        static bool IsWhole(IReferenceSpace space) =>
            space.Places.Count == space.Size
            && space.FromConforming.Rows == space.Size && space.FromConforming.Columns == space.Size;
        static InputException Refusal(string fault) => new($"the element has {fault}.");

        int rows = element.Magnetic.Size;
        int columns = element.Electric.Size;
        if (element.Shape != mesh.Shape)
        {
            throw Refusal(element.Shape.Dimension != mesh.Dimension
                ? $"cells of dimension {element.Shape.Dimension}, but the mesh's have {mesh.Dimension}"
                : $"cells of {element.Shape.Corners} corners, but the mesh's have {mesh.Shape.Corners}");
        }

        if ((element.Curl.Rows, element.Curl.Columns) != (rows, columns))
        {
            throw Refusal(
                $"a curl of {element.Curl.Rows} × {element.Curl.Columns}, but its spaces need {rows} × {columns}");
        }

        if (!IsWhole(element.Magnetic) || !IsWhole(element.Electric))
        {
            throw Refusal("a space whose Places or FromConforming do not match its Size");
        }

        return element;
    }

    /// <summary>
    /// Returns the axis of a corner's frame that a component belongs to. A scalar field points along z, which is axis
    /// 2.
    /// </summary>
    public static int Axis(this IReferenceSpace space, int component) => space.Components == 1 ? 2 : component;
}
