using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Specimens;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// The invariants (properties that must hold on every random problem) for tetrahedra. Each is a plane invariant whose
/// random problems are adapted to 3D and kept small enough for its cost.
/// </summary>
internal static class SolidInvariants
{
    /// <summary>
    /// The number of cells in a random problem, by order p. A cell adds 24 (p + 1)⁶ entries to the assembled curl.
    /// </summary>
    private static readonly int[] Cells = [40, 0, 9, 5, 2, 2, 1];

    public static IReadOnlyList<Invariant> All { get; } =
    [
        Of(SpaceInvariants.Dimensions),
        Of(SpaceInvariants.Continuity),
        Of(SpaceInvariants.BlockDiagonal),
        Of(SpaceInvariants.PositiveDefinite, Smaller) with { HighestOrder = 2 },

        // The solver evaluates a material's formula 1e-11 of the way from each node to the cell's centre.
        Of(SpaceInvariants.Integrals) with { Bound = Bound.AtMost(1e-11) },
        Of(OperatorInvariants.SkewSymmetry),
        Of(OperatorInvariants.Energy),
        Of(OperatorInvariants.Incidence),
        Of(OperatorInvariants.Topological, Smaller),
        Of(OperatorInvariants.VectorPolynomials with { Name = "a polynomial E and its curl are exact" }, Plain),
        Of(OperatorInvariants.ScalarPolynomials with { Name = "a polynomial H and its curl are exact" }, Plain),
        Of(SteppingInvariants.Energy),
        Of(SteppingInvariants.Energy with { Name = "the energy balance closes with sources and losses" }, Open) with
        {
            Subjects = scope => scope.Subjects(),
        },
        Of(SteppingInvariants.Reversible),
        Of(SteppingInvariants.Stable),
        Of(SteppingInvariants.Unstable),
        Of(SteppingInvariants.GaussLaw),
        Of(SteppingInvariants.GaussLawOf(FieldKind.Magnetic, "no magnetic charge arises")),
        Of(SteppingInvariants.Lanes, Open) with
        {
            HighestOrder = 2,
            Subjects = scope => scope.Few(1, scope.WithEachIntegrator(scope.Subjects())),
        },
        Of(SpectralInvariants.Complete with { Name = "the filter finds a dense solve's eigenvalues and no other" },
            Tame),
        Of(SpectralInvariants.Renumbering, recipe => Plain(Tame(recipe))),
        Of(SpectralInvariants.RigidMotion, recipe => Plain(Tame(recipe))),
        Of(SpectralInvariants.Scaling, recipe => Plain(Tame(recipe))),
        Of(AgreementInvariants.Operators, Smaller),
        Of(AgreementInvariants.Spectra, Tame),
        Of(AgreementInvariants.Runs, Smaller),
    ];

    /// <summary>
    /// Returns the 3D form of a plane invariant. Its problems have curved cells and a varying material, unless
    /// <c>fit</c> changes that. Order 1, which tetrahedra do not have, becomes order 0.
    /// </summary>
    public static Invariant Of(Invariant planar, Func<Recipe, Recipe>? fit = null) => planar with
    {
        Name = Claim.SolidName(planar.Name),
        Dimension = 3,
        Fit = drawn =>
        {
            int order = drawn.Order == 1 ? 0 : drawn.Order;
            Recipe recipe = drawn with { Order = order, Cells = Cells[order], Varies = true };
            return fit?.Invoke(recipe) ?? recipe;
        },
    };

    /// <summary>Keeps the cells straight and the materials constant.</summary>
    private static Recipe Plain(Recipe recipe) => recipe with { Varies = false };

    /// <summary>Adds sources, driven walls and, with leapfrog, losses.</summary>
    private static Recipe Open(Recipe recipe) => recipe with { IsOpen = true };

    private static Recipe Smaller(Recipe recipe) => recipe with { Cells = Math.Max(1, recipe.Cells / 3) };

    /// <summary>
    /// Makes a problem cheap for eigensolvers. The cost of the filtered search grows with the highest frequency, which
    /// thin cells raise. The cost of a dense solve grows with the cube of the size.
    /// </summary>
    private static Recipe Tame(Recipe recipe) =>
        recipe with { Slivers = 0, Spokes = 0, Cells = recipe.Order == 0 ? recipe.Cells : 2 };
}
