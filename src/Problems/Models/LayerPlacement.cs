using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Lays a problem's perfectly matched layer (PML) into its mesh. The layer runs along the rim if the mesh is a disk or
/// a sector, and otherwise along the mesh's bounding box.
/// </summary>
internal static class LayerPlacement
{
    private static readonly Dictionary<string, BoxSides> Sides = new()
    {
        ["left"] = BoxSides.Left,
        ["right"] = BoxSides.Right,
        ["bottom"] = BoxSides.Bottom,
        ["top"] = BoxSides.Top,
    };

    /// <summary>Returns the layer's geometry, or throws an input error if the layer does not suit the mesh.</summary>
    /// <param name="pml">The layer as the user gave it.</param>
    /// <param name="drawn">The mesh before refinement.</param>
    /// <param name="mesh">The mesh after refinement.</param>
    /// <param name="format1">
    /// Whether to keep the layer that a checkpoint of format 1 was made with, which is always a box.
    /// </param>
    public static MatchedLayer Place(Pml pml, Mesh drawn, Mesh mesh, bool format1)
    {
        BoxSides sides = 0;
        foreach (string name in pml.Sides)
        {
            sides |= Sides.TryGetValue(name, out BoxSides side)
                ? side
                : throw pml.Origin.Error(Names.Unknown("side", name, Sides.Keys));
        }

        if (sides == 0 || !(pml.Thickness > 0))
        {
            throw pml.Origin.Error("a PML needs a positive thickness and at least one side.");
        }

        sides = mesh.Seams is { } seams ? AlongLattice(sides, seams.Lattice, pml.Origin) : sides;
        RoundRim? rim = format1 || mesh.Seams is not null || pml.IsRadial == false
            ? null
            : RoundRim.Of(drawn, pml.Thickness / 3);
        if (pml.IsRadial == true && (rim is null || !rim.Faces(sides)))
        {
            throw pml.Origin.Error("a radial PML runs along the whole rim of a disk, or of a sector of one. "
                + "Draw the domain so and leave out the sides, or take shape = \"box\".");
        }

        var (min, max) = mesh.BoundingBox();
        bool Fits(double extent, BoxSides pair) => int.PopCount((int)(sides & pair)) * pml.Thickness < extent;
        MatchedLayer? layer = null;
        if (rim is not null && rim.Faces(sides))
        {
            layer = pml.Thickness < rim.Radius ? new RadialLayer(pml.Thickness, rim.Centre, rim.Radius) : null;
        }
        else if (Fits(max.X - min.X, BoxSides.Left | BoxSides.Right)
            && Fits(max.Y - min.Y, BoxSides.Bottom | BoxSides.Top))
        {
            layer = new BoxLayer(pml.Thickness, sides, (min, max)) { IsFormat1 = format1 };
        }

        return layer is not null ? layer with { Attenuation = pml.Attenuation } : throw pml.Origin.Error(
            $"the PML would fill the whole mesh, which spans {min} to {max}. It lies inside the mesh: "
            + "make it thinner.");
    }

    /// <summary>
    /// Returns the sides of a periodic cell that get a layer. Only the two sides that run along its one lattice vector
    /// can have one, and a request for all four sides means those two.
    /// </summary>
    private static BoxSides AlongLattice(BoxSides sides, Lattice lattice, Origin origin)
    {
        BoxSides open = lattice.Vectors switch
        {
            [var only] when Math.Abs(only.Y) <= 1e-9 * only.Length => BoxSides.Bottom | BoxSides.Top,
            [var only] when Math.Abs(only.X) <= 1e-9 * only.Length => BoxSides.Left | BoxSides.Right,
            [_] => throw origin.Error("with a PML the lattice vector must lie along x or y. Turn the cell."),
            _ => throw origin.Error("a cell with two lattice vectors has no side for a PML. Remove it, or one vector."),
        };
        return sides == BoxSides.All || open.HasFlag(sides) ? sides & open : throw origin.Error(
            $"the side {Sides.First(side => (sides & ~open).HasFlag(side.Value)).Key} is periodic and cannot "
            + "hold a PML. Take it out of sides.");
    }
}
