namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>Shows the launchers another processor, through a `grep` that reads a file in place of /proc/cpuinfo.</summary>
internal static class FakeProcessor
{
    public const string Nehalem = "fpu sse sse2 lm pni ssse3 cx16 sse4_1 sse4_2 popcnt";
    public const string Haswell = Nehalem + " fma movbe avx f16c abm bmi1 avx2 bmi2";
    public const string Skylake = Haswell + " avx512f avx512dq avx512cd avx512bw avx512vl";

    /// <summary>Returns the PATH under which the processor has these features.</summary>
    public static string Create(ScratchFolder scratch, string features)
    {
        string folder = Directory.CreateDirectory(scratch.PathOf("fakes")).FullName;
        string path = Environment.GetEnvironmentVariable("PATH");
        string grep = path.Split(':').Select(entry => Path.Combine(entry, "grep")).First(File.Exists);
        scratch.Write("fakes/cpuinfo", $"processor\t: 0\nflags\t\t: {features}\nFeatures\t: {features}\n");
        WriteScript(Path.Combine(folder, "grep"), $"""
            for word in "$@"; do
                shift
                [ "$word" != /proc/cpuinfo ] || word='{folder}/cpuinfo'
                set -- "$@" "$word"
            done
            exec '{grep}' "$@"
            """);
        return $"{folder}:{path}";
    }

    public static void WriteScript(string path, string body)
    {
        File.WriteAllText(path, $"#!/bin/sh\n{body}\n");
        KiteProcess.Execute(["chmod", "+x", path]).Succeeded();
    }
}
