using System.Text.Json.Nodes;
using KiteVerify.Runs.Sweeps;
using static System.FormattableString;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// The outcome of a tiny eigenproblem, by which <c>kite doctor</c> tests PETSc, SLEPc and MUMPS. It is solved in a
/// child process, because a native library that hangs or crashes takes its process with it.
/// </summary>
/// <param name="Fault">A message that says what went wrong, or null if the eigenvalues were right.</param>
/// <param name="BrokeDown">
/// Whether the child hung or crashed, so that loading a PETSc may do the same to this process.
/// </param>
internal sealed record PetscTrial(string? Fault, bool BrokeDown = false)
{
    private const string Case = """
        mesh = { shape = "rectangle", size = [1, 1], h = 0.25 }
        method = { order = 4, polarization = "Ez" }
        materials.default = { epsilon = 1 }
        eigen = { count = 3 }
        """;

    /// <summary>
    /// The relative error allowed in an eigenvalue. The discretization's own error is below a hundredth of this.
    /// </summary>
    private const double Tolerance = 1e-4;

    private const string Remedy = "Use another build of PETSc (see native/README.md), or the managed backend.";

    /// <summary>The unit square with electric walls has the eigenvalues (m² + n²) π², for m, n ≥ 1.</summary>
    private static readonly double[] Exact = [2 * Math.PI * Math.PI, 5 * Math.PI * Math.PI, 5 * Math.PI * Math.PI];

    /// <summary>Solves the test problem within a time limit, and judges the result.</summary>
    public static PetscTrial Run(TimeSpan limit)
    {
        // A signal to this process alone must not leave a hanging child behind.
        using var interrupts = new Interrupts();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupts.Token);
        stop.CancelAfter(limit);
        PointOutcome? outcome;
        try
        {
            outcome = Solve(stop.Token);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return new($"PETSc could not be tried, as the test problem could not be written ({failure.Message}). "
                + "Set TMPDIR to a folder that you can write to.");
        }

        if (interrupts.Token.IsCancellationRequested)
        {
            throw new ComputationException("interrupted while PETSc was being tried.");
        }

        return outcome is not null
            ? Judge(outcome)
            : new(Invariant($"PETSc did not solve a tiny eigenproblem within {limit.TotalSeconds} s. ")
                + $"On a slow or busy machine, raise --timeout. {Remedy}", BrokeDown: true);
    }

    /// <summary>Compares the child's output with the exact eigenvalues.</summary>
    public static PetscTrial Judge(PointOutcome outcome)
    {
        string? error = outcome.Remarks("error").FirstOrDefault();
        if (error is not null)
        {
            // A refusal, such as that of a PETSc that is not installed, has its own remedy.
            return new(outcome.ExitCode == ExitCode.BadInput
                ? error
                : $"PETSc failed on a tiny eigenproblem: {error} {Remedy}");
        }

        if (outcome.ExitCode != ExitCode.Done || outcome.Result?["eigenvalues"] is not JsonArray list)
        {
            string? said = outcome.Log.Split('\n').FirstOrDefault(line => line.Any(char.IsLetter))?.Trim();
            return new($"PETSc crashed on a tiny eigenproblem, with exit code {outcome.ExitCode}"
                + $"{(said is null ? "" : $" and the words \"{said}\"")}. {Remedy}", BrokeDown: true);
        }

        double[] found = [.. list.Select(value => (double?)value ?? double.NaN)];
        bool right = found.Length == Exact.Length
            && found.Zip(Exact).All(pair => Math.Abs(pair.First / pair.Second - 1) < Tolerance);
        return new(right
            ? null
            : $"PETSc gave wrong eigenvalues for the unit square: {Show(found)} instead of {Show(Exact)}. {Remedy}");
    }

    private static string Show(double[] values) => string.Join(", ", values.Select(value => Invariant($"{value:G7}")));

    /// <summary>Runs <c>kite eigen</c> on the test case, and returns its output, or null if it was stopped.</summary>
    private static PointOutcome? Solve(CancellationToken stop)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("kite-doctor-");
        try
        {
            string path = Path.Combine(scratch.FullName, "square.toml");
            File.WriteAllText(path, Case);

            // On one rank CHOLMOD would do the solves, and MUMPS only the count.
            return ChildKite.Run(
                ["eigen", path, "--backend", "petsc", "--json", "--", "-st_pc_factor_mat_solver_type", "mumps"],
                grace: TimeSpan.Zero,
                stop);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
