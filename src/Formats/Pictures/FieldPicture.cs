using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Meshing;
using ScottPlot;

namespace KiteVerify.Formats.Pictures;

/// <summary>One component of a field or a mode, with a colour bar, the walls and the borders between materials.</summary>
internal static class FieldPicture
{
    private static readonly Color[] BlueToRed = Color.FromHex(["#12306b", "#3f83bf", "#a9cfe4", "#f7f6f4", "#f5b798", "#cf5246", "#6d0a22"]);

    /// <summary>The fields must hold every cell: gather them first.</summary>
    public static Picture Draw(ICellFields fields, string title, string barLabel, Func<FieldValue, double> select, string? lengthUnit = null)
    {
        WaveSystem system = fields.Discretization.System;
        var view = Viewport.Around(system.Mesh.BoundingBox(), 760, 600);
        Raster raster = Sample(fields, view, select);
        var (low, high) = raster.Range();

        // Zero is always white.
        bool signed = -low > 1e-9 * high;
        high = Math.Max(high, -low) is > 1e-290 and var largest ? largest : 1;
        low = signed ? -high : 0;

        Panel panel = view.NewPanel(title, lengthUnit, rightMargin: 150);
        var colors = new ColorRamp(signed ? BlueToRed : BlueToRed[3..]);
        var bar = panel.Plot.Add.ColorBar(raster.AddTo(panel.Plot, colors, low, high));
        bar.Label = barLabel;
        bar.LabelStyle.FontSize = 15;
        bar.Width = 18;
        AxisTicks.Linear(bar.Axis, low, high, Math.Max(4, view.Height / 60));
        panel.Plot.Add.Plottable(new Polylines(Outline(system), Colors.Black, 1));
        return Picture.Of(panel);
    }

    public static Raster Sample(ICellFields fields, Viewport view, Func<FieldValue, double> select) =>
        new(fields.Discretization.System.Mesh, view, points =>
        {
            var sampler = new KiteSampler(fields, points);
            return (cell, corner, point) => select(sampler.Value(cell, corner, point));
        });

    private static IEnumerable<Point[]> Outline(WaveSystem system)
    {
        var complexes = new Complexes(system.Mesh);
        int corners = system.Mesh.Shape.Corners;
        return complexes.Borders((edge, twin) => system.Across(edge) < 0 || system.Media[edge / corners] != system.Media[twin / corners])
            .Select(complexes.Trace);
    }
}
