#:package KiteVerify.Formats@0.2.0
#:package KiteVerify.Backends.Managed@0.2.0
#:property PublishAot=false
#:property InvariantGlobalization=true

// The lowest Ez mode of a metal triangle with sides of 1, whose eigenvalue is 16π²/3.
using KiteVerify.Backends.Managed;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;

double height = Math.Sqrt(3) / 2;
var arrays = new MeshArrays(
    Vertices: [new(0, 0), new(1, 0), new(0.5, height), new(0.5, height / 3)],
    Cells: [[0, 1, 3], [1, 2, 3], [2, 0, 3]])
{
    Regions = new Dictionary<string, int[]> { ["air"] = [0, 1, 2] },
    Curves = new Dictionary<string, int[][]> { ["metal"] = [[0, 1], [1, 2], [2, 0]] },
};
var problem = new Problem(arrays.ToMesh())
{
    Order = 7,
    Refine = 1,
    Physics = Physics.Ez,
    Boundaries = [new("metal", "pec")],
};

using var backend = new ManagedBackend();
Spectrum spectrum = Spectrum.Lowest(problem, 1, backend);
Console.WriteLine($"eigenvalue {spectrum.Eigenvalues[0]:F8}");

var mode = spectrum.Mode(0);
Console.WriteLine($"|Ez| at the centre {mode.At("Ez", 0.5, height / 3).Magnitude:F6}");

Draw.Mode(mode, "The lowest mode of a triangle").Save("mode.png");
VtkFile.Write("mode.vtu", mode);
