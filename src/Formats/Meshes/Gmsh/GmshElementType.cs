using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// A type of element in Gmsh's MSH format: a point, line, triangle, quadrilateral or tetrahedron, with its number of
/// vertices (corners), its geometry order and its number of nodes.
/// </summary>
internal readonly record struct GmshElementType(int Corners, int Order, int Nodes)
{
    public const int MostNodes = 56;

    public int Dimension { get; private init; } = Math.Min(Corners - 1, 2);

    /// <summary>Decodes Gmsh's number for a type, and refuses a type that is not supported.</summary>
    public static GmshElementType Of(int type, MeshScanner place) => type switch
    {
        15 => new(1, 1, 1),
        1 => Line(1),
        8 => Line(2),
        >= 26 and <= 28 => Line(type - 23),
        >= 62 and <= 66 => Line(type - 56),
        2 => Triangle(1),
        9 => Triangle(2),
        21 or 23 or 25 => Triangle((type - 15) / 2),
        20 or 22 or 24 => EdgesOnly(3, (type - 14) / 2),
        3 => Quadrilateral(1),
        10 => Quadrilateral(2),
        >= 36 and <= 38 => Quadrilateral(type - 33),
        16 => EdgesOnly(4, 2),
        >= 39 and <= 41 => EdgesOnly(4, type - 36),
        4 => Tetrahedron(1),
        11 => Tetrahedron(2),
        >= 29 and <= 31 => Tetrahedron(type - 26),
        137 => Tetrahedron(3) with { Nodes = 16 },
        32 or 33 => Tetrahedron(type - 28) with { Nodes = 6 * (type - 28) - 2 },
        (>= 42 and <= 61) or (>= 71 and <= 75) or (>= 79 and <= 83) => throw place.Error(
            $"element type {type} has a geometry order above {MeshLimits.MaxGeometryOrder}, which is the limit. "
            + "Mesh with a lower order."),
        5 or 12 or 17 or (>= 92 and <= 105) => throw MeshDraft.VolumeCells(place, "hexahedra"),
        6 or 13 or 18 or 90 or 91 or (>= 106 and <= 117) => throw MeshDraft.VolumeCells(place, "prisms"),
        7 or 14 or 19 or (>= 118 and <= 131) => throw MeshDraft.VolumeCells(place, "pyramids"),
        _ => throw place.Error(
            $"element type {type} is not supported. Mesh with triangles, quadrilaterals or tetrahedra."),
    };

    private static GmshElementType Line(int order) => new(2, order, order + 1);

    private static GmshElementType Triangle(int order) => new(3, order, CurvedGeometry.NodeCount(order));

    private static GmshElementType Quadrilateral(int order) => new(4, order, (order + 1) * (order + 1));

    private static GmshElementType Tetrahedron(int order) =>
        new(4, order, CurvedGeometry.NodeCount(order, 3)) { Dimension = 3 };

    /// <summary>Makes the type of an incomplete (serendipity) plane element, which has no interior nodes.</summary>
    private static GmshElementType EdgesOnly(int corners, int order) => new(corners, order, corners * order);
}
