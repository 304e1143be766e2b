using System.Text.Json;
using KiteVerify.Cli.Frame;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>`kite doctor` on broken libraries, which are compiled here from a few lines of C.</summary>
public sealed class DoctorTests : IDisposable
{
    private const string Hang = "for (;;) pause();";
    private const string Crash = "_exit(77);";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ASoundPetscIsFoundByAllRanks()
    {
        JsonElement findings = KiteProcess.RunOnRanks(2, "doctor", "--json").Succeeded().Json;
        Assert.True(findings.GetProperty("petsc").GetProperty("found").GetBoolean());
        Assert.Contains("PETSc uses Open MPI", findings.GetProperty("mpi").GetProperty("detail").GetString());
        Assert.Equal(2, findings.GetProperty("ranks").GetInt32());
    }

    /// <summary>The real PETSc starts, and calls a mock in place of MUMPS's one entry point.</summary>
    [Theory]
    [InlineData(Hang, 2, "did not solve a tiny eigenproblem within 2 s")]
    [InlineData(Crash, 60, "crashed on a tiny eigenproblem, with exit code 77")]
    public void ABrokenMumpsIsReported(string fault, int seconds, string reason)
    {
        string mock = Compile("libmumps-mock.so", $"void dmumps_c(void *problem) {{ {fault} }}");
        AssertMissing(Doctor(0, seconds, ("LD_PRELOAD", mock)), reason);
    }

    /// <summary>The library is on the loader's path too, where the doctor looks for further builds.</summary>
    [Theory]
    [InlineData(Hang, 1, "within 1 s")]
    [InlineData(Crash, 60, "exit code 77")]
    public void APetscThatBreaksAsItLoadsIsReportedUnderMpiexec(string fault, int seconds, string reason)
    {
        Compile("libpetsc.so", $"__attribute__((constructor)) static void start(void) {{ {fault} }}");
        KiteResult result = Doctor(2, seconds, ("PETSC_DIR", scratch.Path), ("LD_LIBRARY_PATH", scratch.PathOf("lib")));
        AssertMissing(result, reason);
        Assert.Equal(2, result.Json.GetProperty("ranks").GetInt32());
    }

    /// <summary>The unit square's eigenvalues are 2π² = 19.7392, and 5π² = 49.3480 twice.</summary>
    [Theory]
    [InlineData("19.7392, 49.3480, 49.3480", true)]
    [InlineData("19.7392, 49.3480, 49.36", false)]
    [InlineData("19.7392, 49.3480, null", false)]
    [InlineData("19.7392, 49.3480", false)]
    public void OnlyTheRightEigenvaluesPass(string eigenvalues, bool right)
    {
        string fault = PetscTrial.Judge(new(0, $$"""{"eigenvalues": [{{eigenvalues}}]}""", "")).Fault;
        if (right)
        {
            Assert.Null(fault);
        }
        else
        {
            Assert.StartsWith("PETSc gave wrong eigenvalues", fault, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ASolverThatFailsIsReported() =>
        AssertMissing(Doctor(0, 60, ("PETSC_OPTIONS", "-eps_max_it 1 -eps_ncv 6")), "converged only");

    /// <summary>The loader misses a version of libstdc++, or the symbol of a function std::newer().</summary>
    [Theory]
    [InlineData("GLIBCXX_99")]
    [InlineData("")]
    public void ABuildThatNeedsANewerCppLibraryGetsTheRemedy(string version)
    {
        string versions = scratch.Write("versions", $"{version} {{ global: _ZSt5newerv; }};");
        string newer = Compile(
            "libstdc++.so.6", "void _ZSt5newerv(void) {}", $"-Wl,-soname,libstdc++.so.6,--version-script={versions}");
        const string Petsc = "void _ZSt5newerv(void); void PetscInitialize(void) { _ZSt5newerv(); }";
        Compile("libpetsc.so", Petsc, newer, "-Wl,-z,now");
        AssertMissing(Doctor(0, 60, ("PETSC_DIR", scratch.Path)), $"Set LD_PRELOAD={newer} ");
    }

    [Fact]
    public void ABadTimeoutIsRefused() => KiteProcess.Run("doctor", "--timeout", "0").Refused("--timeout");

    private static KiteResult Doctor(int ranks, int seconds, params (string, string)[] environment) =>
        KiteProcess.Execute(
            KiteProcess.Command(ranks, "doctor", "--json", "--timeout", $"{seconds}"), environment: environment);

    private static void AssertMissing(KiteResult doctor, string reason)
    {
        JsonElement petsc = doctor.Succeeded().Json.GetProperty("petsc");
        Assert.Contains(reason, petsc.GetProperty("detail").GetString(), StringComparison.Ordinal);
        Assert.False(petsc.GetProperty("found").GetBoolean());
    }

    /// <summary>Returns the path of the shared library, which is in the folder lib.</summary>
    private string Compile(string name, string code, params string[] flags)
    {
        string library = Path.Combine(Directory.CreateDirectory(scratch.PathOf("lib")).FullName, name);
        string source = scratch.Write("mock.c", $"#include <unistd.h>\n{code}\n");
        KiteProcess.Execute(["gcc", "-shared", "-fPIC", "-o", library, source, .. flags]).Succeeded();
        return library;
    }
}
