using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Meshes.Drafts;
using static KiteVerify.Tests.Property.Meshes.MeshSamples;

namespace KiteVerify.Tests.Property.Meshes;

/// <summary>Two unit squares, as Gmsh and meshio write them in the formats of other programs.</summary>
[Trait("Speed", "Slow")]
public sealed class ForeignFormatTests : IDisposable
{
    private const string Python = "/usr/bin/python3";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("unv", "", "a b", "left")]
    [InlineData("unv", "-order 2", "a b", "left")]
    [InlineData("vtk", "", "11 12", "13")]
    [InlineData("vtk", "-bin -order 2", "11 12", "13")]
    [InlineData("bdf", "", "1 2", "4")]
    [InlineData("msh1", "", "11 12", "13")]
    [InlineData("stl", "-bin", "1", "")]
    public void WhatGmshExportsIsReadWithItsGroups(string format, string options, string regions, string curves)
    {
        Mesh mesh = MeshFile.Read(Export(format, options), new MeshReading(Assert.Fail));
        Assert.Equal(regions, string.Join(' ', mesh.Regions.Select(region => region.Label)));
        Assert.Equal(curves, string.Join(' ', mesh.Curves.Select(curve => curve.Label)));
        AssertSpectrum(GeometryTests.RectangleSpectrum, new(mesh), 1e-9);
    }

    [Theory]
    [InlineData("True")]
    [InlineData("False")]
    public void VersionFiveOfVtkIsRead(string binary)
    {
        Mesh mesh = MeshFile.Read(Meshio("a.vtk", $"'vtk', binary={binary}"), Assert.Fail);
        Assert.Equal(
            [(11, 1), (12, 1)],
            mesh.Regions.Select(region => (region.Number, Math.Round(mesh.TotalArea(region.Cells), 12))));
    }

    [Theory]
    [InlineData("a.msh", "ansys", "ANSYS Fluent", 1)]
    [InlineData("a.inp", "abaqus", "Abaqus", 1)]
    [InlineData("it's $(a).vtu", "vtu", "VTK XML", 2)]
    public void OtherFormatsAreNamedWithALineThatConvertsThem(string name, string format, string title, int regions)
    {
        string path = Meshio(name, $"'{format}'");
        string message = Assert.Throws<InputException>(() => MeshFile.Read(path)).Message;
        Assert.Contains($"the {title} format", message);

        // Debian packages the command apart from the module.
        const string Command = $"meshio() {{ {Python} -c 'from meshio._cli import main; main()' \"$@\"; }}; ";
        RunTool("sh", "-c", Command + message[message.IndexOf("meshio convert", StringComparison.Ordinal)..]);
        Mesh mesh = MeshFile.Read(Path.ChangeExtension(path, ".mesh"), Assert.Fail);
        Assert.Equal(regions, mesh.Regions.Count);
        AssertSpectrum(GeometryTests.RectangleSpectrum, new(mesh), 1e-9);
    }

    [Theory]
    [InlineData("a.txt", "# Created by COMSOL Multiphysics.\n0 1\n", "COMSOL format.*Nastran")]
    [InlineData("a.xml", "<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">", "XDMF format.*-i xdmf")]
    [InlineData("a.exo", "CDF", "Exodus format.*-i exodus")]
    [InlineData("a.unv", "nothing", "I-deas universal format")]
    public void AFormatIsKnownByItsStartOrItsSuffix(string name, string text, string message) =>
        Assert.Matches(message, Assert.Throws<InputException>(() => Read(text, name)).Message);

    private string Export(string format, string options)
    {
        string path = scratch.PathOf($"out.{format}");
        string script =
            scratch.Write("a.geo", GeometryTests.Squares + GeometryTests.Groups + "Mesh.SaveGroupsOfElements = 1;\n");
        string[] flags = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        RunTool("gmsh", [script, "-2", "-format", format, "-o", path, .. flags]);
        return path;
    }

    private string Meshio(string name, string arguments)
    {
        string script = $$"""
            import sys, meshio
            mesh = meshio.read(sys.argv[1], 'gmsh')
            regions = {'region': [mesh.get_cell_data('gmsh:physical', 'triangle')]}
            cells = [('triangle', mesh.get_cells_type('triangle'))]
            meshio.Mesh(mesh.points, cells, cell_data=regions).write(sys.argv[2], {{arguments}})
            """;
        RunTool(Python, "-c", script, Export("msh22", ""), scratch.PathOf(name));
        return scratch.PathOf(name);
    }
}
