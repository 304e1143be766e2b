using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Report;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// The sections of the report of <c>kite verify --full</c> that picture the meshes and the sparsity of the mass
/// matrices. They have no checks.
/// </summary>
internal static class StructureExperiments
{
    /// <summary>
    /// Draws the three partitions of a domain: triangles, dual cells around the vertices, and their overlaps, the
    /// kites.
    /// </summary>
    public static Section Complexes(string title) => new(
        title,
        "The scalar field is continuous inside each triangle, "
        + "and the vector field tangentially continuous inside each barycentric dual cell. "
        + "Where the two overlap lies a kite, on which both are polynomials.")
    {
        Figures =
        [
            new("Primal cells, dual cells and kites of the meshes on which the spectra below are computed.", 1,
                Draw(Cavity.SquarePec, "Square"), Draw(Cavity.TwoMaterials, "Two materials"),
                Draw(Cavity.LShape, "L-shape")),
        ],
    };

    /// <summary>
    /// Draws the nonzero entries of both mass matrices as the mesh is refined and as the order rises.
    /// </summary>
    public static Section Sparsity(Subject subject, string title)
    {
        Subject paper = subject with { Variant = Variant.Monomial };
        Mesh coarse = subject.Rectangle(1, 1, 0.5);
        Picture[] Masses(Subject basis, params (int Refine, int Order)[] levels) =>
        [
            .. from field in Enum.GetValues<FieldKind>()
               from level in levels
               select Pattern(
                   basis.Discretize(WaveSystem.Uniform(Refinement.Uniform(coarse, level.Refine), Wall.Magnetic),
                       level.Order), field),
        ];

        return new(
            title,
            "The vector mass has one block for each vertex and the scalar mass one for each triangle. "
            + "Refining adds blocks; a higher order enlarges them.")
        {
            Figures =
            [
                new("Under h-refinement, at order 0.", 3, Masses(paper, (0, 0), (1, 0), (2, 0))),
                new("Under p-refinement, in the paper's monomials.", 3, Masses(paper, (0, 1), (0, 2), (0, 3))),
                new("The same spaces in the orthonormal mirror basis, which the solver uses.", 3,
                    Masses(subject, (0, 1), (0, 2), (0, 3))),
            ],
        };
    }

    private static Picture Draw(Cavity cavity, string title) => MeshPicture.Draw(cavity.Problem.Mesh, title);

    private static Picture Pattern(IDiscretization discretization, FieldKind field)
    {
        SparseRows mass = discretization.AssembleMass(field);
        string title =
            $"{field} mass, {discretization.System.Mesh.CellCount} triangles, p = {discretization.Element.Order}";
        return SparsityPicture.Draw(
            title, mass.Rows.Count, mass.Columns.Count, mass.Entries().Select(entry => (entry.Row, entry.Column)));
    }
}
