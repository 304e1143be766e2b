using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [mesh] table of a case file, which names a mesh file or a built-in domain, and says how the
/// mesh is refined.
/// </summary>
internal static class MeshKeys
{
    public static Key<string> File { get; } = new("file", Kinds.Text, "A mesh file, relative to the case.");

    public static Key<string> Shape { get; } = new(
        "shape", Kinds.Word("rectangle", "l-shape", "box"), "A built-in domain, in place of a file.");

    public static Key<double[]> Size { get; } = new(
        "size",
        Kinds.List("[width, height], or [width, depth, height] of a box", Kinds.Positive),
        "Of the shape. Absent: 1 each way, and [2, 2] for the L.");

    public static Key<double> Spacing { get; } =
        new("h", Kinds.Positive, "The largest grid spacing of the shape, which needs it.");

    public static Key<CellShape> Cells { get; } =
        new(
            "cells",
            Kinds.Choice(("triangles", CellShape.Triangle), ("rectangles", CellShape.Parallelogram)),
            "Of a plane shape. Absent: triangles.");

    public static Key<int> Refine { get; } =
        new("refine", Kinds.Whole(0), "How often every cell is split in four, or a tetrahedron in eight.")
        {
            Default = 0L,
        };

    public static Key<int> GradeCorners { get; } =
        new(
            "grade_corners",
            Kinds.Whole(0, MeshLimits.MaxGradingLevels),
            "How often the edges at singular points are halved; less often at weak ones.")
        { Default = 0L };

    public static Key<CaseTable> Table { get; } =
        new(
            "mesh",
            Tables.Single(File, Shape, Size, Spacing, Cells, Refine, GradeCorners),
            "The domain: a file or a built-in shape. A case has either that or [geometry].");

    /// <summary>
    /// Refuses the keys that give a domain. It is called for a case whose mesh is made from its shapes.
    /// </summary>
    public static void RequireNoDomain(CaseTable table)
    {
        if (Array.Find<Key>([File, Shape, Size, Spacing, Cells], table.Has) is { } stray)
        {
            throw table.OriginOf(stray).Error(
                $"[geometry] and [[shapes]] make the mesh, so [mesh] takes no {stray.Name}. Remove one or the other.");
        }
    }

    /// <summary>Reads or builds the mesh, and leaves the file's full path in the table.</summary>
    public static Mesh Read(CaseTable table, string folder, MeshReading reading) =>
        table.OneOf(File, Shape) == File ? ReadFile(table, folder, reading) : Build(table);

    private static Mesh ReadFile(CaseTable table, string folder, MeshReading reading)
    {
        if (Array.Find<Key>([Size, Spacing, Cells], table.Has) is { } stray)
        {
            throw table.OriginOf(stray)
                .Error($"{stray.Name} describes a built-in shape and has no effect on a mesh file. Remove it.");
        }

        Origin origin = table.OriginOf(File);
        string path = Path.Combine(folder, table.Get(File));
        if (origin.Place is not null && !System.IO.File.Exists(path))
        {
            throw origin.Error(
                $"there is no mesh file {Names.Printable(path, 400)}. Its path is relative to the case file.");
        }

        Mesh mesh = MeshFile.Read(path, reading);
        table.Entries[File.Name] = new(Path.GetFullPath(path), origin);
        return mesh;
    }

    private static Mesh Build(CaseTable table)
    {
        string shape = table.Get(Shape);
        double[] usual = shape switch { "rectangle" => [1, 1], "l-shape" => [2, 2], _ => [1, 1, 1] };
        double[] size = table.Find(Size) ?? usual;
        if (size.Length != usual.Length)
        {
            throw table.OriginOf(Size).Error(shape == "box"
                ? "the size of a box must be [width, depth, height], along x, y and z."
                : $"the size of the {shape} must be [width, height]. For three dimensions, use shape = \"box\".");
        }

        if (shape == "box" && table.Has(Cells))
        {
            throw table.OriginOf(Cells).Error("a box is made of tetrahedra, so it takes no cells. Remove it.");
        }

        double h = table.Get(Spacing);
        CellShape cells = table.Find(Cells) ?? CellShape.Triangle;
        try
        {
            return shape switch
            {
                "rectangle" => MeshShapes.Rectangle(size[0], size[1], h, cells),
                "l-shape" => MeshShapes.LShape(size[0], size[1], h, cells),
                _ => MeshShapes.Box(size[0], size[1], size[2], h),
            };
        }
        catch (InputException fault)
        {
            throw table.OriginOf(Spacing).Error(fault.Message);
        }
    }
}
