using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Refuses a job whose ranks (MPI processes) would solve different problems. Each rank has its own command line,
/// variables and copy of the input, and ranks that differ in them hang or solve a mixture. <see cref="Job"/> makes this
/// check when it starts the PETSc backend.
/// </summary>
internal static class RankAgreement
{
    /// <summary>
    /// Processors may round a coordinate differently, so sums of coordinates may differ by this share.
    /// </summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// Fitting Drude and Lorentz poles to a refractive index magnifies rounding, so sums of the poles' parameters may
    /// differ by this share.
    /// </summary>
    private const double FitRounding = 1e-6;

    /// <summary>The case that this rank has read, if its command takes one.</summary>
    public static CaseFile? Input { get; set; }

    /// <summary>What this rank has made of that case: the refined and graded mesh, and the fitted materials.</summary>
    public static Model? Model { get; set; }

    /// <summary>Refuses the job unless all ranks agree. Every rank must call this.</summary>
    public static void Require(PetscBuild build)
    {
        var ranks = new MpiCommunicator();
        if (ranks.Size == 1)
        {
            return;
        }

        string[] command = [Environment.CurrentDirectory, .. Environment.GetCommandLineArgs()[1..]];
        if (Differs(ranks, Hash(string.Join('\0', command))))
        {
            throw new InputException(
                "The ranks of this job have different commands or working folders. "
                + $"If each process is a job of its own, set {MpiLaunch.AloneSwitch}=1.");
        }

        if (Differs(ranks, Hash($"{build.Kind} {string.Join(' ', build.Packages)}")))
        {
            throw new InputException(
                $"The ranks of this job have different builds of PETSc. On {Environment.MachineName} it is "
                + $"{build.Path} ({build.Kind}). Install the same on every host, and pass PETSC_DIR, PETSC_ARCH and "
                + "SLEPC_DIR on to them. Open MPI does so only when told, as by mpiexec -x PETSC_DIR.");
        }

        if (Input is null)
        {
            return;
        }

        if (Differs(ranks, ResolvedCase.Text(Input)) || Differs(ranks, Model?.Mesh ?? Input.Problem.Mesh))
        {
            throw new InputException(
                "The ranks of this job have read different cases or meshes. Keep the files on a file system that all "
                + "hosts share. If the hosts have different versions of Gmsh, give them a finished .msh file. "
                + "Unlike processors may also mesh or grade differently; then run the job on one kind.");
        }

        if (Model is not null && Differs(ranks, SumOfPoles(Model), FitRounding))
        {
            throw new InputException(
                "The ranks of this job have fitted different poles to a material's index. Give every host the same "
                + "table. Unlike processors may also fit differently; then run the job on one kind.");
        }
    }

    private static double Hash(string text) => XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text));

    /// <summary>
    /// Returns a sum that changes with the fitted poles and with their order, which a checkpoint relies on.
    /// </summary>
    private static double SumOfPoles(Model model)
    {
        double sum = 0;
        foreach (var (index, pole) in FittedMaterial.All(model.Problem).SelectMany(fitted => fitted.Fit.Poles).Index())
        {
            sum += (index + 1) * (Math.Sqrt(pole.Weight) + pole.Resonance + pole.Damping);
        }

        return sum;
    }

    /// <summary>
    /// Returns whether any rank's text differs from the first rank's by more than the rounding of the numbers in it.
    /// </summary>
    private static bool Differs(MpiCommunicator ranks, string text)
    {
        // The other ranks give zeros, so the sum is a broadcast from the first.
        bool isFirst = ranks.Rank == 0;
        double[] letters = new double[(int)ranks.Max(isFirst ? text.Length : 0)];
        for (int i = 0; isFirst && i < letters.Length; i++)
        {
            letters[i] = text[i];
        }

        ranks.Sum(letters);
        string first = string.Concat(letters.Select(letter => (char)letter));
        return ranks.Max(CaseIdentity.Agree(first, text) ? 0 : 1) > 0;
    }

    /// <summary>
    /// Returns whether the ranks' meshes differ in their cells, or in the sum of their absolute coordinates.
    /// </summary>
    private static bool Differs(ICommunicator ranks, Mesh mesh)
    {
        double cells = XxHash32.HashToUInt32(MemoryMarshal.AsBytes(mesh.CellVertices.AsSpan()));
        double coordinates = mesh.Vertices.Sum(vertex => Math.Abs(vertex.X) + Math.Abs(vertex.Y) + Math.Abs(vertex.Z));
        return Differs(ranks, cells) || Differs(ranks, coordinates, Rounding);
    }

    /// <summary>
    /// Returns whether a value that is not negative varies over the ranks by more than a relative tolerance. All ranks
    /// get the same answer.
    /// </summary>
    private static bool Differs(ICommunicator ranks, double value, double tolerance = 0)
    {
        double largest = ranks.Max(value);
        double smallest = -ranks.Max(-value);
        return largest - smallest > tolerance * largest;
    }
}
