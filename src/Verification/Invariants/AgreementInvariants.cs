using KiteVerify.Verification.Comparison;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// Checks on random problems ("specimens") that separate implementations of one thing give the same numbers. They
/// compare the solver's basis with the monomials of the method's paper, and each backend with its peer, which is the
/// first backend of the run.
/// </summary>
internal static class AgreementInvariants
{
    public static Invariant Witness { get; } = new(
        "spectra equal those of the paper's monomials", AtMost(1e-11), WitnessMismatch)
    {
        Subjects = scope => scope.Subjects().Where(subject =>
            subject.Variant != Variant.Monomial && subject.Variant.TabulatedAs == Variant.Monomial.TabulatedAs),
        HighestOrder = Variant.Monomial.HighestOrder,
    };

    public static Invariant Operators { get; } = Across("backends agree on operators", AtMost(1e-13), (mine, theirs) =>
        Products(mine).ZipExactly(Products(theirs), Errors.Relative).Worst());

    public static Invariant Spectra { get; } = Across("backends agree on spectra", AtMost(1e-11), SpectrumMismatch);

    public static Invariant Runs { get; } = Across("backends agree on runs", AtMost(1e-11), RunMismatch);

    public static IReadOnlyList<Invariant> All { get; } = [Witness, Operators, Spectra, Runs];

    /// <summary>
    /// Returns an invariant that builds the same random problem on the peer backend and compares the two.
    /// </summary>
    private static Invariant Across(string name, Bound bound, Func<Specimen, Specimen, double> measure) =>
        new(name, bound, (specimen, scope) =>
        {
            using var twin = new Specimen(specimen.Subject with { Backend = scope.Peer! }, specimen.Recipe);
            return measure(specimen, twin);
        })
        {
            Subjects = scope => scope.Peer is null ? [] : scope.Subjects(),
        };

    private static double WitnessMismatch(Specimen specimen)
    {
        using var witness = new Specimen(specimen.Subject with { Variant = Variant.Monomial }, specimen.Recipe);
        return Errors.OfSpectrum(SpectralInvariants.Spectrum(specimen), SpectralInvariants.Spectrum(witness));
    }

    /// <summary>Applies the curl, its transpose, the masses and their inverses to random vectors.</summary>
    private static double[][] Products(Specimen specimen)
    {
        double[] u = specimen.RandomUnknowns(FieldKind.Electric), f = specimen.RandomUnknowns(FieldKind.Magnetic);
        return
        [
            specimen.Curl.Times(u), specimen.Mass(FieldKind.Electric).Times(u),
            specimen.InverseMass(FieldKind.Electric).Times(u),
            specimen.Curl.TransposedTimes(f), specimen.Mass(FieldKind.Magnetic).Times(f),
            specimen.InverseMass(FieldKind.Magnetic).Times(f),
        ];
    }

    /// <summary>
    /// Compares the eigenvalue search on both backends with the independent eigensolver of whichever backend has one.
    /// In 3D neither has one, so the two searches are compared with each other.
    /// </summary>
    private static double SpectrumMismatch(Specimen mine, Specimen theirs)
    {
        double[] first = SpectralInvariants.Spectrum(mine), second = SpectralInvariants.Spectrum(theirs);
        if (mine.Dimension == 3)
        {
            return Errors.OfSpectrum(first, second);
        }

        Specimen judge = mine.Subject.Backend.CreatePlainEigensolver() is null ? theirs : mine;
        var request = new LowestEigenvalues(SpectralInvariants.Count(mine));
        double[] window = PlainSpectrum.Around(judge.Discretization, judge.Subject.Backend, request, first).Values;
        double[] expected = PlainSpectrum.Select(window, request);
        return Math.Max(Errors.OfSpectrum(first, expected), Errors.OfSpectrum(second, expected));
    }

    /// <summary>
    /// Compares one backend's time stepper with <c>PlainLeapfrog</c> on the other backend's matrices.
    /// </summary>
    private static double RunMismatch(Specimen mine, Specimen theirs)
    {
        const int Steps = 40;
        double[] u = mine.RandomUnknowns(FieldKind.Electric), f = mine.RandomUnknowns(FieldKind.Magnetic);
        using ITimeStepper stepper = theirs.Subject.Stepper(theirs.Discretization);
        ICellFields expected = stepper.Run(stepper.SafeStep, theirs.Fields(u, f), Steps);
        PlainLeapfrog.Run(mine.Discretization, mine.Subject.Backend, stepper.SafeStep, Steps, u, f);
        return new FieldQuadrature(mine.Discretization).Distance(mine.Fields(u, f), expected);
    }
}
