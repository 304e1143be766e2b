using System.CommandLine;
using System.Runtime.InteropServices;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.CellMethod.Simd;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Meshes.Gmsh;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// `kite doctor`: what was found, and how to get the rest. All that can be missing is optional, so it always succeeds.
/// </summary>
internal sealed class DoctorCommand(Command command)
{
    private readonly OutputOptions output = new(command, files: false);

    public static Command Create()
    {
        var command =
            new Command("doctor", "SIMD width, threads, PETSc, MPI and Gmsh: what was found, and how to get the rest.");
        command.SetAction(new DoctorCommand(command).Run);
        return command;
    }

    private static Finding[] Examine()
    {
        var (petsc, mpiName) = ExaminePetsc();
        string? gmsh = GmshProgram.Locate();
        string? mpiexec = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "mpiexec")).FirstOrDefault(File.Exists);
        return
        [
            new(".NET", true,
                $"{Environment.Version} on {RuntimeInformation.OSDescription}, "
                + $"{RuntimeInformation.ProcessArchitecture}"),
            new("SIMD", true, $"{64 * SimdWidth.Widest} bits, {SimdWidth.Widest} doubles at a time"),
            new("threads", true, $"{Environment.ProcessorCount}"),
            new("memory", true, MemoryLimit.Show(MemoryLimit.Available)),
            petsc,
            mpiexec is null
                ? new("MPI", false,
                    "mpiexec is not on PATH. Several ranks need it, or srun: apt-get install openmpi-bin.")
                : new("MPI", true, mpiName is null
                    ? mpiexec
                    : $"{mpiexec}; PETSc uses {mpiName}; ranks in this job: {Job.Ranks}"),
            new("Gmsh", gmsh is not null, gmsh
                ?? "gmsh is not on PATH. Only .geo files need it: apt-get install gmsh."),
        ];
    }

    private static (Finding Petsc, string? MpiName) ExaminePetsc()
    {
        try
        {
            PetscBuild build = Job.StartPetsc();
            string detail = $"{build.Kind}, with SLEPc; {string.Join(", ", build.Packages)}; {build.Path}"
                + (build.Packages.Contains("mumps") ? "" : "; eigenvalues need MUMPS (--download-mumps)")
                + (build.Partitioner is null ? "; meshes are divided by coordinate bisection" : "");
            return (new("PETSc", true, detail), build.MpiName);
        }
        catch (InputException missing)
        {
            return (new("PETSc", false, missing.Message), null);
        }
    }

    private int Run(ParseResult parse)
    {
        Finding[] findings = Examine();
        PetscBuild[] builds = [.. PetscLibrary.Installed()];
        var table = new TextTable();
        Array.ForEach(
            findings, finding => table.Add(finding.Name, finding.Found ? "found" : "missing", finding.Detail));
        Array.ForEach(builds, build => table.Add("PETSc build", "found", $"{build.Kind}; {build.Path}"));
        Console.Out.Write(!output.Json(parse) ? table.ToString() : JsonText.Object(json =>
        {
            json.WriteNumber("simd_bits", 64 * SimdWidth.Widest);
            json.WriteNumber("threads", Environment.ProcessorCount);
            json.WriteNumber("ranks", Job.Ranks);
            foreach (var (name, found, detail) in findings[^3..])
            {
                json.Object(name.ToLowerInvariant(), () =>
                {
                    json.WriteBoolean("found", found);
                    json.WriteString("detail", detail);
                });
            }

            json.WriteStartArray("petsc_builds");
            foreach (PetscBuild build in builds)
            {
                json.WriteStartObject();
                json.WriteString("library", build.Path);
                json.WriteString("version", $"{build.Version}");
                json.WriteBoolean("complex", build.IsComplex);
                json.WriteNumber("index_bits", 8 * build.IndexBytes);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }) + "\n");
        return ExitCode.Done;
    }

    private sealed record Finding(string Name, bool Found, string Detail);
}
