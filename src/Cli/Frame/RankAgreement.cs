using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Parallel;
using KiteVerify.Formats.Cases;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Refuses a job whose ranks would solve different problems. Each rank has its own command line, variables and
/// copy of the input, and ranks that differ in them hang or solve a mixture.
/// </summary>
internal static class RankAgreement
{
    /// <summary>Processors may round a coordinate differently, so sums of them may differ this much.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The case that this rank has read, if its command takes one.</summary>
    public static CaseFile? Input { get; set; }

    /// <summary>Collective.</summary>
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

        if (Input is not null && (Differs(ranks, Hash(ResolvedCase.Text(Input))) || Differs(ranks, Input.Problem.Mesh)))
        {
            throw new InputException(
                "The ranks of this job have read different cases or meshes. Keep the files on a file system that all "
                + "hosts share. If the hosts have different versions of Gmsh, give them a finished .msh file.");
        }
    }

    private static double Hash(string text) => XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(text));

    private static bool Differs(ICommunicator ranks, Mesh mesh)
    {
        double cells = XxHash32.HashToUInt32(MemoryMarshal.AsBytes(mesh.CellVertices.AsSpan()));
        double coordinates = mesh.Vertices.Sum(vertex => Math.Abs(vertex.X) + Math.Abs(vertex.Y) + Math.Abs(vertex.Z));
        return Differs(ranks, cells) || Differs(ranks, coordinates, Rounding);
    }

    /// <summary>Whether a value that is not negative varies over the ranks. All ranks get the same answer.</summary>
    private static bool Differs(ICommunicator ranks, double value, double tolerance = 0)
    {
        double largest = ranks.Max(value);
        double smallest = -ranks.Max(-value);
        return largest - smallest > tolerance * largest;
    }
}
