using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> against tables from a separate implementation of the same method: the numbers of
/// unknowns, the discrete eigenvalues and the stable time steps. These figures hold for any basis of the same spaces.
/// </summary>
internal static class ReferenceClaims
{
    public static Claim Sizes { get; } =
        ForEachEntry("reference sizes", AtMost(0),
            (subject, entry) => entry.Unknowns.Mismatch(subject.Discretize(entry.Problem)));

    public static Claim Eigenvalues { get; } = ForEachEntry("reference eigenvalues", AtMost(1e-9), (subject, entry) =>
        Errors.OfSpectrum(subject.Lowest(entry.Problem, entry.Eigenvalues.Length), entry.Eigenvalues));

    public static Claim StableSteps { get; } = ForEachEntry("reference stable steps", AtMost(1e-6), (subject, entry) =>
    {
        using ITimeStepper stepper = subject.Stepper(subject.Discretize(entry.Problem));
        return Math.Abs(stepper.StableStep / entry.StableStep - 1);
    });

    public static IReadOnlyList<Claim> All { get; } = [Sizes, Eigenvalues, StableSteps];

    /// <summary>
    /// Returns a claim with a trial for each entry of the tables. Long lists of eigenvalues, large 3D meshes and a
    /// second basis of the same spaces are left to the thorough run.
    /// </summary>
    private static Claim ForEachEntry(string name, Bound bound, Func<Subject, TabulatedSpectrum, double> measure) =>
        new(name, bound, scope =>
            from whole in scope.Main.Variant.Shape.Dimension == 2 ? TabulatedSpectrum.Planar
                : scope.Few(3, TabulatedSpectrum.Solid)
            let entry = whole with { Eigenvalues = [.. scope.Few(12, whole.Eigenvalues)] }
            from subject in scope.Few(
                1, scope.Subjects(entry.Problem.Order).Where(subject => subject.Variant.TabulatedAs == entry.Spaces))
            select new Trial($"{subject}, {entry.Name}", () => measure(subject, entry)));
}
