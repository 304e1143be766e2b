using KiteVerify.Problems.Meshing;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Draws a mesh in three panels. In the plane they show the cells (the primal mesh), the dual cells and the kites. A
/// kite is the part of a cell at one vertex, and a dual cell consists of the kites around a vertex. For a large mesh
/// the last two panels show a detail. Tetrahedra are seen from two opposite sides, and cut open.
/// </summary>
internal static class MeshPicture
{
    private const int MostCellsInFull = 1500;
    private const int MostCellsWithEdges = 20_000;
    private const int MostLegendEntries = 12;
    private const int MostSlivers = 10;
    private const int Pixels = 480;

    private static readonly Color PrimalColor = Color.FromHex("#303030");
    private static readonly Color DualColor = Color.FromHex("#cf5246");

    public static Picture Draw(Mesh mesh, string title, string? lengthUnit = null) =>
        mesh.Dimension == 3 ? DrawSolid(mesh, title) : DrawPlane(mesh, title, lengthUnit);

    private static Picture DrawSolid(Mesh mesh, string title)
    {
        // Face f belongs to cell f / 4, and its twin is the same face seen from the neighbour, or −1 on the boundary.
        // Where named surfaces overlap, the smaller one gives the colour.
        int[] regions = mesh.RegionOfCells(), surfaces = new int[mesh.Twins.Length];
        Array.Fill(surfaces, -1);
        foreach (var (index, surface) in mesh.Curves.Index().OrderByDescending(surface => surface.Item.Edges.Length))
        {
            foreach (int face in surface.Edges.Select(edge => edge.Edge))
            {
                surfaces[face] = index;
                if (mesh.Twins[face] >= 0)
                {
                    surfaces[mesh.Twins[face]] = index;
                }
            }
        }

        var (min, max) = mesh.BoundingBox();
        Point eye = new(0.55, -1, 0.55);
        SolidView front = new(mesh, eye), back = new(mesh, -1 * eye), open = new(mesh, eye);
        bool[] kept = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => 2 * mesh.Centre(cell).Y >= min.Y + max.Y)];
        foreach (var (face, twin) in mesh.Twins.Index())
        {
            int region = regions[face / 4];
            Color named = surfaces[face] < 0 ? Colors.White : PlotStyle.SeriesColor(surfaces[face]);
            if (twin < 0)
            {
                front.Paint(face, named);
                back.Paint(face, named);
            }

            // A sheet within one region stays whole, and stands out of the cut.
            if (twin >= 0 && surfaces[face] >= 0 && regions[twin / 4] == region)
            {
                open.Paint(face, named);
            }
            else if (kept[face / 4] && (twin < 0 || !kept[twin / 4]))
            {
                open.Paint(face, region < 0 ? Colors.White : RegionColor(region));
            }
        }

        open.NewLayer();
        Sliver[] slivers = [.. new Slivers(mesh).Cells.Take(MostSlivers)];
        foreach (int face in slivers.SelectMany(sliver => Enumerable.Range(4 * sliver.Cell, 4)))
        {
            open.Paint(face, Colors.Magenta);
        }

        Panel last = open.ToPanel(slivers.Length == 0 ? "cut open" : "cut open, the worst slivers in front", 2);
        return Picture.Of(
            front.ToPanel($"{title}: {mesh.CellCount} cells", 0),
            back.ToPanel("from the opposite side", 1),
            last,
            Legend(mesh, last.Left + last.Width) with { Top = last.Height });
    }

    private static Picture DrawPlane(Mesh mesh, string title, string? lengthUnit)
    {
        var complexes = new Complexes(mesh);
        var whole = Viewport.Around(mesh.BoundingBox(), Pixels, Pixels);
        bool inFull = mesh.CellCount <= MostCellsInFull;
        var (view, edges) = inFull ? (whole, [.. Enumerable.Range(0, mesh.Twins.Length)]) : Detail(mesh, whole);
        string detail = inFull ? "" : " (detail)";

        Panel primal = whole.NewPanel($"{title}: {complexes.Primal.Cells} cells", lengthUnit, 20);
        PaintRegions(primal.Plot, mesh, whole);
        AddLines(
            primal, complexes.Borders((_, _) => mesh.CellCount <= MostCellsWithEdges), PrimalColor, inFull ? 1 : 0.4f);
        foreach (var (index, curve) in mesh.Curves.Index())
        {
            AddLines(
                primal, curve.Edges.Select(edge => complexes.PrimalEdge(edge.Edge)), PlotStyle.SeriesColor(index), 3);
        }

        Panel dual =
            view.NewPanel($"{complexes.Dual.Cells} dual cells{detail}", lengthUnit, 20) with { Left = primal.Width };
        AddLines(dual, edges.Where(edge => mesh.Twins[edge] < 0).Select(complexes.PrimalEdge), PrimalColor, 1);
        AddLines(dual, edges.Select(complexes.DualHalfEdge), DualColor, 1);

        Panel kites = view.NewPanel($"{complexes.Kites.Cells} kites{detail}", lengthUnit, 20) with
        {
            Left = dual.Left + dual.Width,
        };
        AddLines(kites, edges.Select(complexes.DualHalfEdge), DualColor, 0.8f);
        AddLines(kites, edges.Where(edge => mesh.Twins[edge] < edge).Select(complexes.PrimalEdge), PrimalColor, 1);

        return Picture.Of(primal, dual, kites,
            Legend(mesh, kites.Left + kites.Width) with { Top = Math.Max(primal.Height, dual.Height) });

        void AddLines(Panel panel, IEnumerable<CellLine> lines, Color color, float width) =>
            panel.Plot.Add.Plottable(new Polylines(lines.Select(complexes.Trace), color, width));
    }

    /// <summary>Returns a square view of some hundred cells near the middle, and the edges in and around it.</summary>
    private static (Viewport View, int[] Edges) Detail(Mesh mesh, Viewport whole)
    {
        Point middle = 0.5 * (whole.Min + whole.Max);
        int cell = Enumerable.Range(0, mesh.CellCount).MinBy(other => (mesh.Vertex(other, 0) - middle).Length);
        Point centre = mesh.Centre(cell), reach = 7 * Math.Sqrt(mesh.Area(cell)) * new Point(1, 1);
        var view = new Viewport(centre - reach, centre + reach, Pixels, Pixels);
        Viewport around = view with { Min = centre - 3 * reach, Max = centre + 3 * reach };
        return (
            view,
            [.. Enumerable.Range(0, mesh.Twins.Length)
                .Where(edge => around.Holds(mesh.Vertices[mesh.CellVertices[edge]]))]);
    }

    private static Color RegionColor(int index) => PlotStyle.SeriesColor(index).MixedWith(Colors.White, 0.75);

    private static void PaintRegions(Plot plot, Mesh mesh, Viewport view)
    {
        const int Hues = 10;
        int[] regions = mesh.RegionOfCells();
        var colors = new ColorRamp([.. Enumerable.Range(0, Hues).Select(RegionColor)]);
        var hues = new Raster(mesh, view, _ => (cell, _, _) => regions[cell] < 0 ? double.NaN : regions[cell] % Hues);
        plot.Add.Plottable(new PixelMap(view, hues.Values, colors, 0, Hues - 1));
    }

    private static Panel Legend(Mesh mesh, int width)
    {
        LegendItem[] items =
        [
            .. mesh.Regions.Take(MostLegendEntries)
                .Select((region, index) => new LegendItem { LabelText = region.Label, FillColor = RegionColor(index) }),
            .. mesh.Curves.Take(MostLegendEntries).Select((curve, index) => new LegendItem
            {
                LabelText = curve.Label,
                LineColor = PlotStyle.SeriesColor(index),
                LineWidth = 3,
            }),
        ];
        return PlotStyle.Legend(items, width);
    }
}
