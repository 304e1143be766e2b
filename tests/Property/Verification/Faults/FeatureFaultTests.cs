using System.Numerics;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Transients;
using KiteVerify.Problems.Waveguides;
using KiteVerify.Verification;
using KiteVerify.Verification.Framework;
using Xunit.Abstractions;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>
/// Every claim on the frequency domain, ports, the PML, lattices and implicit cells fails under some fault, by its
/// measured figure. <see cref="ClaimTests"/> shows that they all pass without one.
/// A fault is imitated from outside, by changing what enters or leaves the backend, the discretization or the
/// <see cref="Solvers"/>.
/// </summary>
public sealed class FeatureFaultTests(ITestOutputHelper output)
{
    private static readonly Solvers Library = Solvers.Library;

    private static readonly Fault[] Faults =
    [
        new("the frequency domain takes a pole's damping for a rate, without 2 pi",
            scope => InFrequencyDomain(scope, WithDampingAsRate),
            "frequency domain: solve against the transform of a run",
            "frequency domain: eigen against ring-down",
            "frequency domain: a Drude cylinder against Mie"),
        new("complex factors read one triangle of their matrix",
            scope => scope with { Backend = new FaultyBackend { AlterGeneralClique = Symmetrized } },
            "frequency domain: reciprocity",
            "frequency domain: balance of power"),
        new("a small loss keeps the frequency domain from being singular",
            scope => InFrequencyDomain(scope, WithSmallLoss),
            "frequency domain: a lossy cavity's double mode",
            "frequency domain: a slab's leaky modes"),
        new("S follows the time factor exp(+i omega t)",
            scope => WithEntriesOfS(scope, (entry, _) => Complex.Conjugate(entry)),
            "ports: S of a plug in a metal guide",
            "ports: S of a straight open guide, steady"),
        new("S relates amplitudes and not power waves",
            scope => WithEntriesOfS(scope, (entry, indexRatio) => entry * Complex.Sqrt(indexRatio)),
            "ports: a junction's S is unitary and symmetric"),
        new("ports take the modes of the other polarization",
            scope => scope with { Solvers = new() { SMatrix = OfOtherPolarization } },
            "ports: a slab's effective indices"),
        new("a port moves to the nearest line of the mesh",
            scope => InRuns(scope, WithSnappedPorts),
            "ports: S of a straight open guide, by a run"),
        new("the layer's rates ignore its real stretch",
            scope => WithSystem(scope, system => system with { StretchedMesh = null }),
            "PML: reflection from 0 to 60 degrees"),
        new("the layer is laid on the first of its sides only",
            scope => WithSystem(scope, system =>
                system with { Layer = (BoxLayer)system.Layer with { Sides = BoxSides.Left } }),
            "PML: no growth at the default step"),
        new("the Bloch vector passes through single precision",
            scope => WithSystem(scope, system =>
                system with { Bloch = new((float)system.Bloch.X, (float)system.Bloch.Y) }),
            "the empty lattice at order 8",
            "a lattice of two layers at order 6",
            "a lattice of two layers: rate over 2p"),
        new("implicit cells still halve the step",
            scope => WithRun(scope, RunAtHalfTheImplicitStep),
            "small cells: steps of a graded L over the ungraded one's"),
        new("the explicit sweep and the implicit correction use matrices that differ in the ninth digit",
            scope => WithRun(scope, RunOnMatrices) with { Backend = new FaultyBackend { MatrixFactor = 1 + 1e-9 } },
            "small cells: energy drift on the graded L"),
        new("a run saves its step by grading four levels at most",
            scope => InRuns(scope, problem => problem with { GradeCorners = Math.Min(problem.GradeCorners, 4) }),
            "small cells: the graded L rings at its lowest frequency"),
        new("the poles in the thin cells take their damping for a rate, without 2 pi",
            scope => InRuns(scope, WithDampingAsRate),
            "small cells: a thin metal or lossy film against Airy"),
    ];

    public static TheoryData<string, string> Catches()
    {
        TheoryData<string, string> rows = [];
        foreach (Fault fault in Faults)
        {
            Array.ForEach(fault.CaughtBy, claim => rows.Add(fault.Name, claim));
        }

        return rows;
    }

    // One trial that fails is enough to fail a claim, so the later ones are spared.
    [Theory]
    [MemberData(nameof(Catches))]
    public void AFaultFailsAClaimByItsFigure(string fault, string claimName)
    {
        using var sound = new FaultyBackend();
        TestScope scope = Faults.Single(known => known.Name == fault).Plant(new(sound));
        using Backend backend = scope.Backend;
        Claim claim = Suite.Experiments.Single(known => known.Name == claimName);
        CheckResult result = claim.Trials(scope)
            .Select(trial => (claim with { Trials = _ => [trial] }).Check(scope))
            .FirstOrDefault(check => !check.Passed);
        Assert.NotNull(result);
        output.WriteLine(Scopes.Describe(result));
        Assert.True(double.IsFinite(result.Measured), Scopes.Describe(result));
    }

    [Fact]
    public void EveryClaimOfTheseGroupsCatchesAFault() => Assert.Equal(
        Selection.Of(["frequency domain", "ports", "PML", "lattices", "small cells"], [], withExperiments: false)
            .Claims.Select(claim => claim.Name).Order(),
        Faults.SelectMany(fault => fault.CaughtBy).Distinct().Order());

    private static TestScope InFrequencyDomain(TestScope scope, Func<Problem, Problem> alter) => scope with
    {
        Solvers = new()
        {
            Steady = (problem, backend) => Library.Steady(alter(problem), backend),
            Resonances = (problem, count, near, backend) => Library.Resonances(alter(problem), count, near, backend),
        },
    };

    private static TestScope InRuns(TestScope scope, Func<Problem, Problem> alter) =>
        WithRun(scope, (problem, time, backend) => Library.Run(alter(problem), time, backend));

    private static TestScope WithRun(TestScope scope, Func<Problem, TimeSettings, Backend, Transient> run) =>
        scope with { Solvers = new() { Run = run } };

    private static TestScope WithSystem(TestScope scope, Func<WaveSystem, WaveSystem> alter)
    {
        IDiscretization Discretize(WaveSystem system, IElement element, CellPartition partition) =>
            new Discretization(alter(system), element, partition);
        return scope with { Variants = [Variant.Standard with { Discretize = Discretize }] };
    }

    /// <param name="alter">Takes an entry, and the effective index of the entering mode over the leaving one's.</param>
    private static TestScope WithEntriesOfS(TestScope scope, Func<Complex, Complex, Complex> alter)
    {
        Scattering Altered(Problem problem, Backend backend)
        {
            Scattering sound = Library.SMatrix(problem, backend);
            Complex[] Matrix(int k) =>
            [
                .. from entering in sound.Modes
                   from leaving in sound.Modes
                   let ratio = sound.EffectiveIndex(entering)[k] / sound.EffectiveIndex(leaving)[k]
                   select alter(sound.S(leaving, entering)[k], ratio),
            ];
            return new(sound.Ports, waves: [], [.. Enumerable.Range(0, sound.Ports.Omegas.Length).Select(Matrix)]);
        }

        return scope with { Solvers = new() { SMatrix = Altered } };
    }

    private static Problem WithDampingAsRate(Problem problem) => problem with
    {
        Materials = [.. problem.Materials.Select(material => material with
        {
            Drude = material.Drude?.Select(pole => pole with { Damping = pole.Damping / Math.Tau }).ToArray(),
            Lorentz = material.Lorentz?.Select(pole => pole with { Damping = pole.Damping / Math.Tau }).ToArray(),
        })],
    };

    private static Problem WithSmallLoss(Problem problem) =>
        problem with { Materials = [.. problem.Materials.Select(material => material with { LossTangent = 1e-8 })] };

    private static Complex[] Symmetrized(Complex[] clique)
    {
        int size = (int)Math.Sqrt(clique.Length);
        return [.. from row in Enumerable.Range(0, size)
                   from column in Enumerable.Range(0, size)
                   select clique[Math.Max(row, column) * size + Math.Min(row, column)]];
    }

    private static Scattering OfOtherPolarization(Problem problem, Backend backend) =>
        Library.SMatrix(problem with { Physics = problem.Physics == Physics.Ez ? Physics.Hz : Physics.Ez }, backend);

    // The open guide's mesh has lines a quarter apart, and its ports lie at x = 1.6 and 2.9.
    private static Problem WithSnappedPorts(Problem problem)
    {
        static PlainCurve Upright(double x) => new([Stroke.Segment(new(x, -1.5), new(x, 1.5))], IsClosed: false);
        Dictionary<string, PlainCurve> curves = new() { ["a"] = Upright(1.5), ["b"] = Upright(3) };
        return problem with { Curves = curves };
    }

    private static Transient RunAtHalfTheImplicitStep(Problem problem, TimeSettings time, Backend backend)
    {
        using TransientRun sound = Transient.Start(problem, time, backend);
        using TransientRun allExplicit = Transient.Start(problem, time with { ImplicitCells = false }, backend);
        return sound.Step > allExplicit.Step
            ? Library.Run(problem, time with { Step = sound.Step / 2 }, backend)
            : sound.Finish();
    }

    // The sweep then takes the backend's matrices, while the implicit cells keep their own.
    private static Transient RunOnMatrices(Problem problem, TimeSettings time, Backend backend) =>
        Library.Run(problem, time with { Assembled = true }, backend);

    private sealed record Fault(string Name, Func<TestScope, TestScope> Plant, params string[] CaughtBy);
}
