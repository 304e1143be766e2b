using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// Measures a mesh for <c>kite mesh</c>, and reports its counts, regions, boundaries and quality as text or JSON. A
/// facet is a side of a cell, and a "curve" of the mesh is a named group of facets, which in 3D is a surface. A kite is
/// the part of a plane cell at one vertex, and the kites around a vertex form a dual cell. A sliver is a flat
/// tetrahedron that shortens the stable time step.
/// </summary>
/// <param name="model">The resolved case, whose mesh is reported.</param>
/// <param name="corners">The points of a plane mesh at which the field may be singular, or null for tetrahedra.</param>
internal sealed class MeshReport(Model model, SingularPoints? corners)
{
    private const int MostRows = 50;
    private const int MostSlivers = 10;

    private readonly Mesh mesh = model.Mesh;
    private readonly string? unit = model.Problem.Units.Length;
    private readonly Complexes complexes = new(model.Mesh);
    private readonly MeshQuality quality = new(model.Mesh);
    private readonly (Point Min, Point Max) box = model.Mesh.BoundingBox();
    private readonly double[] measures = [.. Enumerable.Range(0, model.Mesh.CellCount).Select(model.Mesh.Measure)];
    private readonly Slivers? slivers = model.Mesh.Dimension == 3 ? Slivers.Of(model.System) : null;

    /// <summary>The words for the measure of a cell and of a facet, for facets, and for a group of facets.</summary>
    private readonly (string Cell, string Facet, string Facets, string Group) words = model.Mesh.Dimension == 3
        ? ("volume", "area", "faces", "surface")
        : ("area", "length", "edges", "curve");

    /// <summary>The warning about slivers, or null if none is needed.</summary>
    public string? Warning => slivers is null ? null : SliverAdvice.Warning(mesh, slivers);

    private (string One, string Many) Shape
    {
        get
        {
            if (mesh.Dimension == 3)
            {
                return ("tetrahedron", "tetrahedra");
            }

            return mesh.Shape == CellShape.Triangle ? ("triangle", "triangles") : ("parallelogram", "parallelograms");
        }
    }

    private long Edges => mesh.Dimension == 3 ? Complexes.SolidEdges(mesh) : complexes.Primal.Edges;

    private int CurvedCells => Enumerable.Range(0, mesh.CellCount).Count(mesh.IsCurved);

    private int CellsInNoRegion => mesh.RegionOfCells().AsSpan().Count(-1);

    /// <summary>
    /// The number of boundary facets that belong to no curve. A facet's twin is the same side as the neighbouring cell
    /// sees it, and is negative on the boundary.
    /// </summary>
    private int FacetsInNoGroup => complexes.BoundaryEdges - mesh.Curves.SelectMany(curve => curve.Edges)
        .Select(edge => edge.Edge).Where(edge => mesh.Twins[edge] < 0).Distinct().Count();

    /// <summary>Prints the report as text.</summary>
    /// <param name="picture">The path of the mesh's picture, or null if none was drawn.</param>
    public void Print(string? picture)
    {
        TextTable summary = new TextTable().Add(
            "mesh",
            $"{mesh.CellCount} {Shape.Many} ({CurvedCells} curved), {mesh.Vertices.Length} vertices, {Edges} edges");
        if (corners is not null)
        {
            summary.Add("complexes", $"{complexes.Dual.Cells} dual cells, {complexes.Kites.Cells} kites");
        }

        summary
            .Add("extent", $"{mesh.Show(box.Min)} to {mesh.Show(box.Max)} {unit}".TrimEnd()
                + $", {words.Cell} {Show(measures.Sum(), mesh.Dimension)}")
            .Add(mesh.Dimension == 3 ? "dihedral angles" : "angles", $"{quality.SmallestAngle:G3}° to "
                + $"{quality.LargestAngle:G3}°, the smallest at {mesh.Show(quality.SmallestAngleAt)}")
            .Add("edges", $"{Show(quality.ShortestEdge, 1)} to {Show(quality.LongestEdge, 1)}, "
                + $"the shortest at {mesh.Show(quality.ShortestEdgeAt)}");
        if (slivers is not null)
        {
            summary
                .Add("radius ratio", $"at least {quality.RadiusRatio:G2}")
                .Add("Jacobian ratio", $"at least {quality.JacobianRatio:G2}")
                .Add("step", $"{slivers.StepFactor:F1} times shorter than the typical cell's, "
                    + $"set at {mesh.Show(mesh.Centre(slivers.Stiffest))}")
                .Add("slivers", slivers.Cells.Length == 0 ? "none" : $"{slivers.Cells.Length}");
        }

        if (corners is not null)
        {
            string[] points = [.. corners.Points.Select(point => $"{Kind(point)} {point.Position}")];
            summary.Add("singular", points.Length == 0 ? "no points" : Names.List(points));
        }

        summary.Add("in no group", $"{CellsInNoRegion} cells, {FacetsInNoGroup} boundary {words.Facets}");
        if (corners?.PolygonVertices > 0)
        {
            summary.Add("polygons", $"{corners.PolygonVertices} vertices are taken for a smooth curve, and not graded");
        }

        if (picture is not null)
        {
            summary.Add("picture", picture);
        }

        summary.Print();
        PrintRows(mesh.Regions, ["region", "number", "cells", words.Cell], region =>
            [region.Name ?? "-", $"{region.Number}", $"{region.Cells.Length}", Show(Measure(region), mesh.Dimension)]);
        PrintRows(mesh.Curves, ["boundary", "number", words.Facets, "interior", words.Facet], curve =>
        [
            curve.Name ?? "-", $"{curve.Number}", $"{curve.Edges.Length}", $"{InteriorFacets(curve)}",
            Show(Measure(curve), mesh.Dimension - 1),
        ]);
        PrintRows(slivers?.Cells ?? [], ["sliver at", "smallest angle", "step shorter by"], sliver =>
            [mesh.Show(mesh.Centre(sliver.Cell)), $"{Angle(sliver):G2}°", $"{sliver.Factor:F1}"], MostSlivers);
    }

    public string ToJson(string? picture) => JsonText.Object(json =>
    {
        WriteCounts(json);
        json.Number(words.Cell, measures.Sum());
        json.Object("bounding_box", () =>
        {
            json.Numbers("min", Coordinates(box.Min));
            json.Numbers("max", Coordinates(box.Max));
        });
        WriteGroups(json);
        json.Object("quality", () =>
        {
            json.Number("min_angle", quality.SmallestAngle);
            json.Number("max_angle", quality.LargestAngle);
            json.Number("min_edge", quality.ShortestEdge);
            json.Number("max_edge", quality.LongestEdge);
            if (slivers is not null)
            {
                json.Number("min_radius_ratio", quality.RadiusRatio);
                json.Number("min_jacobian_ratio", quality.JacobianRatio);
                json.Number("step_factor", slivers.StepFactor);
            }
        });
        WriteFindings(json);
        json.WriteString("picture", picture);
    });

    private static string Kind(SingularPoint point) => point.Kind switch
    {
        Singularity.ReentrantCorner => "re-entrant corner",
        Singularity.ConvexCorner => "convex corner",
        Singularity.Tip => "tip",
        Singularity.WallChange => "change of wall",
        _ => "material corner",
    };

    /// <summary>
    /// Prints a table with a row for each of the first <c>most</c> items, or nothing if there are none.
    /// </summary>
    private static void PrintRows<T>(
        IReadOnlyList<T> items, string[] columns, Func<T, string[]> row, int most = MostRows)
    {
        if (items.Count == 0)
        {
            return;
        }

        Console.Out.WriteLine();
        var table = new TextTable(columns);
        foreach (T item in items.Take(most))
        {
            table.Add(row(item));
        }

        table.Print();
        if (items.Count > most)
        {
            Console.Out.WriteLine($"and {items.Count - most} more, which --json lists");
        }
    }

    /// <summary>Writes a JSON array with one object for each item.</summary>
    private static void WriteList<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteCounts(Utf8JsonWriter json)
    {
        json.WriteNumber(mesh.Dimension == 3 ? "tetrahedra" : "triangles", mesh.CellCount);
        json.WriteString("cell_shape", Shape.One);
        json.WriteNumber("vertices", mesh.Vertices.Length);
        json.WriteNumber("edges", Edges);
        json.WriteNumber($"boundary_{words.Facets}", complexes.BoundaryEdges);
        if (mesh.Dimension == 3)
        {
            json.WriteNumber("faces", (mesh.Twins.Length + complexes.BoundaryEdges) / 2);
        }
        else
        {
            json.WriteNumber("dual_cells", complexes.Dual.Cells);
            json.WriteNumber("kites", complexes.Kites.Cells);
        }

        json.WriteNumber("curved_cells", CurvedCells);
        json.WriteNumber("parts", MeshParts.FirstCells(mesh).Count);
    }

    private void WriteGroups(Utf8JsonWriter json)
    {
        WriteList(json, "regions", mesh.Regions, region =>
        {
            json.WriteNumber("number", region.Number);
            json.WriteString("name", region.Name);
            json.WriteNumber("cells", region.Cells.Length);
            json.Number(words.Cell, Measure(region));
        });
        WriteList(json, "boundaries", mesh.Curves, curve =>
        {
            json.WriteNumber("number", curve.Number);
            json.WriteString("name", curve.Name);
            json.WriteNumber(words.Facets, curve.Edges.Length);
            json.WriteNumber($"interior_{words.Facets}", InteriorFacets(curve));
            json.Number(words.Facet, Measure(curve));
        });
        json.WriteNumber("cells_in_no_region", CellsInNoRegion);
        json.WriteNumber($"boundary_{words.Facets}_in_no_{words.Group}", FacetsInNoGroup);
    }

    private void WriteFindings(Utf8JsonWriter json)
    {
        if (corners is not null)
        {
            WriteList(json, "singular_points", corners.Points, point =>
            {
                json.WriteString("kind", Kind(point));
                json.Numbers("at", Coordinates(point.Position));
            });
            json.WriteNumber("polygon_vertices", corners.PolygonVertices);
        }

        if (slivers is not null)
        {
            WriteList(json, "slivers", slivers.Cells, sliver =>
            {
                json.Numbers("at", Coordinates(mesh.Centre(sliver.Cell)));
                json.Number("min_angle", Angle(sliver));
                json.Number("step_factor", sliver.Factor);
            });
        }
    }

    private double[] Coordinates(Point at) => mesh.Dimension == 3 ? [at.X, at.Y, at.Z] : [at.X, at.Y];

    /// <summary>Returns a sliver's smallest dihedral angle, in degrees.</summary>
    private double Angle(Sliver sliver) => TetrahedronShape.Of(mesh, sliver.Cell).Dihedrals.Least;

    private double Measure(Region region) => region.Cells.Sum(cell => measures[cell]);

    private double Measure(Curve curve) => curve.Edges.Sum(edge => mesh.FacetMeasure(edge.Edge));

    private int InteriorFacets(Curve curve) => curve.Edges.Count(edge => mesh.Twins[edge.Edge] >= 0);

    /// <summary>Formats a length, area or volume (<c>power</c> 1, 2 or 3) with the mesh's unit.</summary>
    private string Show(double measure, int power) =>
        TextTable.Quantity(measure, unit is null ? "" : unit + power switch { 2 => "²", 3 => "³", _ => "" });
}
