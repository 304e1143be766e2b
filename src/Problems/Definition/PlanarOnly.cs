namespace KiteVerify.Problems.Definition;

/// <summary>
/// A feature that exists in the plane but not on tetrahedra, with the message that refuses it there. <see cref="All"/>
/// is the one list of such features.
/// </summary>
/// <param name="Name">The words that complete "tetrahedra take no …".</param>
/// <param name="Remedy">What the user can do instead.</param>
/// <param name="Key">
/// The table, or table.key, of a case file that asks for the feature unless it has its default value.
/// </param>
/// <param name="Find">Returns the place where a problem asks for the feature, or null if the problem does not.</param>
internal sealed record PlanarOnly(string Name, string Remedy, string? Key = null, Func<Problem, Origin?>? Find = null)
{
    private const string UseCurrents = "Drive the case by a current or a driven wall.";
    private const string UseFlux = "Take the flux through a named surface, or the fields at probes.";

    public static PlanarOnly Lattices { get; } = new(
        "lattice ([periodic])", "Close the cell by pec or pmc walls.", "periodic", problem => problem.Periodic?.Origin);

    public static PlanarOnly Bands { get; } =
        new("band structure (`kite bands`, [bands])", "`kite eigen` gives the modes of a closed cell.", "bands");

    public static PlanarOnly SteadyStates { get; } =
        new("steady state (`kite solve`)", "`kite run` with a pulse and [monitors] gives the spectra.");

    public static PlanarOnly Resonances { get; } = new(
        "search near a frequency (`kite eigen --frequency`)",
        "For a closed, lossless case use --count or --near; for a Q, `kite run` with [ringdown].",
        "eigen.frequency");

    public static PlanarOnly Tolerance { get; } = new(
        "tolerance", "`kite converge --study p` raises the order and estimates the error.", "method.tolerance");

    public static PlanarOnly Shapes { get; } =
        new("[geometry] or [[shapes]]", "Draw the solid in a .geo file, or take shape = \"box\" under [mesh].");

    public static PlanarOnly Polarization { get; } = new(
        "polarization",
        "They carry all six components, so remove it.",
        Find: problem => Where(problem.Physics is HzPolarization or EzPolarization));

    public static PlanarOnly Unfolding { get; } = new("unfolded pictures (unfold)", "Remove it.", "pictures.unfold");

    public static IReadOnlyList<PlanarOnly> All { get; } =
    [
        Lattices,
        Bands,
        SteadyStates,
        Resonances,
        Tolerance,
        Shapes,
        Polarization,
        new("acoustics", "They solve Maxwell's equations only.", "method.physics",
            problem => Where(problem.Physics == Physics.Acoustics)),
        new("PML", "Make the outer walls \"absorbing\".", "pml", problem => problem.Pml?.Origin),
        new("ports", "Drive a wall with the guide's mode, and take the flux through named surfaces.", "ports",
            problem => problem.Ports.Count > 0 ? problem.Ports[0].Origin : null),
        new("plane wave", UseCurrents, "plane_wave", problem => problem.PlaneWave?.Origin),
        new("beams", UseCurrents, "beams", problem => problem.Beams.Count > 0 ? problem.Beams[0].Origin : null),
        new("dispersion (drude, lorentz, loss_tangent, a table or a complex index)",
            "Give epsilon, and the loss at your frequency as sigma.",
            Find: problem => problem.Materials.FirstOrDefault(material => material.DispersiveKey is not null)?.Origin),
        new("curves by coordinates ([curves])", "Name a surface of the mesh.", "curves"),
        new("far field", UseFlux, "monitors.far_field",
            problem => problem.Monitors is { FarField: not null } monitors ? monitors.Origin : null),
        new("fields along a curve", "Take probes, or whole_field.", "monitors.fields"),
        new("swapped spaces", "Use the standard ones.", "method.spaces",
            problem => Where(problem.Spaces != Spaces.Standard)),
        new("monomial basis", "Remove it.", "method.basis", problem => Where(problem.Basis != Basis.Mirror)),
        new("grading (grade_corners)", "Make the cells small near edges in the mesher.", "mesh.grade_corners",
            problem => Where(problem.GradeCorners != 0)),
        Unfolding,
    ];

    /// <summary>
    /// Throws if the problem lies on tetrahedra and asks for one of these features, naming the first.
    /// </summary>
    public static void Check(Problem problem)
    {
        foreach (PlanarOnly feature in All)
        {
            if (feature.Find?.Invoke(problem) is { } origin)
            {
                feature.Refuse(problem.Mesh, origin);
            }
        }
    }

    /// <summary>
    /// Throws this feature's refusal if the mesh is one of tetrahedra, and does nothing in the plane.
    /// </summary>
    public void Refuse(Mesh mesh, Origin origin = default)
    {
        if (mesh.Dimension == 3)
        {
            throw Refusal(origin);
        }
    }

    public InputException Refusal(Origin origin) => origin.Error($"in 3D, tetrahedra take no {Name}. {Remedy}");

    /// <summary>Returns an origin without a place if the feature was asked for, and otherwise null.</summary>
    private static Origin? Where(bool asked) => asked ? default(Origin) : null;
}
