using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Spaces;

/// <summary>A pair of spaces on a reference cell, with the curl that couples them.</summary>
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

    /// <summary>Ĉ(s, e): the functions of f by those of u. It holds no geometry.</summary>
    DenseMatrix Curl { get; }

    /// <summary>
    /// What a side on a driven or absorbing wall adds to <see cref="Curl"/> so that f is prescribed weakly there;
    /// null if the template does that already.
    /// </summary>
    DenseMatrix? OpenWallCurl(int corner, int side);
}

internal static class ElementExtensions
{
    public static IReferenceSpace Space(this IElement element, FieldKind field) =>
        field == FieldKind.Electric ? element.Electric : element.Magnetic;

    /// <summary>Refuses an element that does not fit a mesh, or whose parts do not fit each other.</summary>
    public static IElement CheckedFor(this IElement element, Mesh mesh)
    {
        static bool IsWhole(IReferenceSpace space) =>
            space.Places.Count == space.Size
            && space.FromConforming.Rows == space.Size && space.FromConforming.Columns == space.Size;
        var (rows, columns) = (element.Magnetic.Size, element.Electric.Size);
        string? fault = element.Shape != mesh.Shape
            ? element.Shape.Dimension != mesh.Dimension
                ? $"cells of dimension {element.Shape.Dimension}, but the mesh's have {mesh.Dimension}"
                : $"cells of {element.Shape.Corners} corners, but the mesh's have {mesh.Shape.Corners}"
            : (element.Curl.Rows, element.Curl.Columns) != (rows, columns)
            ? $"a curl of {element.Curl.Rows} × {element.Curl.Columns}, but its spaces need {rows} × {columns}"
            : !IsWhole(element.Magnetic) || !IsWhole(element.Electric)
            ? "a space whose Places or FromConforming do not match its Size"
            : null;
        return fault is null ? element : throw new InputException($"the element has {fault}.");
    }

    /// <summary>The axis of a corner's frame that a component belongs to.</summary>
    public static int Axis(this IReferenceSpace space, int component) => space.Components == 1 ? 2 : component;
}
