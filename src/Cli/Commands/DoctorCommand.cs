using System.CommandLine;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.Backends.Petsc.Native;
using KiteVerify.CellMethod.Simd;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Meshes.Gmsh;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite doctor</c>. It reports what this machine offers (SIMD width, threads, memory, PETSc, MPI and
/// Gmsh), and how to install what is missing. All that can be missing is optional, so the command always succeeds.
/// </summary>
internal sealed class DoctorCommand
{
    private const int DefaultSeconds = 30;
    private const int MostSeconds = 3600;

    private readonly OutputOptions output;
    private readonly Option<string> timeout = new("--timeout")
    {
        HelpName = "SECONDS",
        Description = $"How long PETSc may take to solve a tiny problem, and to start. Default: {DefaultSeconds}.",
    };

    private DoctorCommand(Command command)
    {
        output = new(command, files: false);
        command.Add(timeout);
    }

    /// <summary>
    /// The name of this build of kite, which Launcher/Builds.props compiles in. Plain assemblies have none, and are
    /// called "quick".
    /// </summary>
    private static string BuildName => AppContext.GetData("KiteVerify.Build") as string ?? "quick";

    public static Command Create()
    {
        var command =
            new Command("doctor", "SIMD width, threads, PETSc, MPI and Gmsh: what was found, and how to get the rest.");
        command.SetAction(new DoctorCommand(command).Run);
        return command;
    }

    /// <summary>
    /// Returns the lines of the report. The last three are the optional parts PETSc, MPI and Gmsh, which the JSON lists
    /// by name.
    /// </summary>
    private static Finding[] Examine(PetscTrial trial, TimeSpan limit)
    {
        var (petsc, mpiName) = trial.Fault is null ? ExaminePetsc(limit) : (new("PETSc", false, trial.Fault), null);
        string? gmsh = GmshProgram.Locate();
        string? mpiexec = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "mpiexec")).FirstOrDefault(File.Exists);
        return
        [
            new(".NET", true,
                $"{Environment.Version} on {RuntimeInformation.OSDescription}, "
                + $"{RuntimeInformation.ProcessArchitecture}"),
            new("build", true, RuntimeFeature.IsDynamicCodeSupported
                ? $"{BuildName}: assemblies on the .NET runtime, which start more slowly than native code"
                : $"{BuildName}: native code"),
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

    /// <summary>
    /// Starts PETSc in this process, after it has solved the test problem in a child process. Under an MPI launcher
    /// this waits for all other ranks, up to the time limit.
    /// </summary>
    private static (Finding Petsc, string? MpiName) ExaminePetsc(TimeSpan limit)
    {
        try
        {
            PetscBuild build = Task.Run(Job.StartPetsc).WaitAsync(limit).GetAwaiter().GetResult();
            string detail = $"{build.Kind}, with SLEPc; {string.Join(", ", build.Packages)}; {build.Path}"
                + (build.Partitioner is null ? "; meshes are divided by coordinate bisection" : "");
            return (new("PETSc", true, detail), build.MpiName);
        }
        catch (InputException missing)
        {
            return (new("PETSc", false, missing.Message), null);
        }
        catch (TimeoutException)
        {
            string reason = Invariant($"PETSc works alone, but MPI did not start within {limit.TotalSeconds} s. ")
                + "Run kite doctor on each host of the job, and check that the hosts reach each other.";
            return (new("PETSc", false, reason), null);
        }
    }

    private TimeSpan TimeLimit(ParseResult parse) => TimeSpan.FromSeconds(parse.GetValue(timeout) is { } text
        ? Kinds.Whole(1, MostSeconds).Read("timeout", CaseOverride.Parse(text, new(timeout.Name)))
        : DefaultSeconds);

    private int Run(ParseResult parse)
    {
        TimeSpan limit = TimeLimit(parse);
        PetscTrial trial = PetscTrial.Run(limit);
        Finding[] findings = Examine(trial, limit);
        PetscBuild[] builds = trial.BrokeDown ? [] : [.. PetscLibrary.Installed()];
        Console.Out.Write(output.Json(parse) ? ToJson(findings, builds) + "\n" : ToText(findings, builds));
        return ExitCode.Done;
    }

    private static string ToText(Finding[] findings, PetscBuild[] builds)
    {
        var table = new TextTable();
        foreach (Finding finding in findings)
        {
            table.Add(finding.Name, finding.Found ? "found" : "missing", finding.Detail);
        }

        foreach (PetscBuild build in builds)
        {
            table.Add("PETSc build", "found", $"{build.Kind}; {build.Path}");
        }

        return table.ToString();
    }

    private static string ToJson(Finding[] findings, PetscBuild[] builds) =>
        JsonText.Object(json =>
        {
            json.WriteString("build", BuildName);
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
        });

    /// <summary>One line of the report. Its detail says what was found, or else how to get it.</summary>
    private sealed record Finding(string Name, bool Found, string Detail);
}
