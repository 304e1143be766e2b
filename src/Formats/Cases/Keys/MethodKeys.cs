using KiteVerify.CellMethod.Planar;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads two tables of a case file: [method], which chooses the equations and their discretization, and
/// [units], which gives the unit of length.
/// </summary>
internal static class MethodKeys
{
    private static readonly Kind<Physics> Polarizations = Kinds.Choice(("Hz", Physics.Hz), ("Ez", Physics.Ez));

    public static Key<int> Order { get; } = new(
        "order", Kinds.Whole(0, Elements.HighestOrder), "The polynomial degree; in 3D 0 or 2 to 6, by default 3.")
    {
        Default = 4L,
    };

    public static Key<string> Equations { get; } =
        new("physics", Kinds.Word("maxwell", "acoustics"), "The equations.") { Default = "maxwell" };

    public static Key<Physics> Polarization { get; } =
        new("polarization", new(Polarizations.Description,
            ReadPolarization), "The field along z, for Maxwell's equations.")
        {
            Default = "Hz",
        };

    public static Key<Spaces> Spaces { get; } = new(
        "spaces",
        Kinds.Choice(("standard", Problems.Spaces.Standard), ("swapped", Problems.Spaces.Swapped)),
        "Swapped spaces put the vector on the cells and the scalar on the dual cells.")
    {
        Default = "standard",
    };

    public static Key<Basis> Basis { get; } = new(
        "basis",
        Kinds.Choice(("mirror", Problems.Basis.Mirror), ("monomial", Problems.Basis.Monomial)),
        "The monomial basis is the paper's own: a slow cross-check for low orders.")
    {
        Default = "mirror",
    };

    public static Key<double> Tolerance { get; } = new(
        "tolerance",
        Kinds.Positive,
        "The relative error that `eigen`, `bands` and `solve` are to reach. "
        + "They then choose the order and the grading.");

    public static Key<CaseTable> Table { get; } =
        new("method", Tables.Single(Order, Equations, Polarization, Spaces, Basis, Tolerance), "The discretization.");

    public static Key<Units> Length { get; } = new(
        "length",
        new(
            "\"km\", \"m\", \"cm\", \"mm\", \"um\", \"nm\", \"in\", \"ft\" or \"mil\"",
            (_, value) => value.Data is string unit ? Problems.Units.SI(unit, value.Origin) : null),
        "The unit of the mesh's coordinates.")
    {
        Required = true,
    };

    public static Key<CaseTable> Units { get; } =
        new("units", Tables.Single(Length), "Present: SI. Absent: natural units, with c = 1.");

    /// <summary>
    /// Returns the equations of a plane problem: Maxwell's in one of two polarizations, or acoustics.
    /// </summary>
    public static Physics ReadPhysics(CaseTable method)
    {
        if (method.Get(Equations) == "maxwell")
        {
            return method.Get(Polarization);
        }

        if (method.Has(Polarization))
        {
            throw method.OriginOf(Polarization).Error("acoustics has no polarization. Remove it.");
        }

        return Physics.Acoustics;
    }

    /// <summary>
    /// Returns the polynomial degree, and refuses at its line a degree that the element for tetrahedra lacks.
    /// </summary>
    public static int ReadOrder(CaseTable method, Problem defaults)
    {
        int order = method.Number(Order) ?? defaults.Order;
        try
        {
            return defaults.IsSolid ? Elements.Standard(defaults.Mesh.Shape, order).Order : order;
        }
        catch (InputException fault)
        {
            throw method.OriginOf(Order).Error(fault.Message);
        }
    }

    private static Physics ReadPolarization(string name, CaseValue value) =>
        (value.Data as string)?.ToUpperInvariant() switch
        {
            "TE" or "TM" or "TEZ" or "TMZ" => throw value.Origin.Error(
                $"the polarization {value.ToToml()} is ambiguous, because there are two conventions: "
                + "the fields Ex, Ey, Hz are TE in Meep and most FDTD "
                + "texts, but TM in the cell method's paper and in slab optics. "
                + "Name the field along z: \"Hz\" for Ex, Ey, Hz, or \"Ez\" for Hx, Hy, Ez."),
            "ACOUSTIC" or "ACOUSTICS" =>
                throw value.Origin.Error(
                    "acoustics is no polarization: give physics = \"acoustics\", or --physics acoustics."),
            _ => Polarizations.Read(name, value),
        };
}
