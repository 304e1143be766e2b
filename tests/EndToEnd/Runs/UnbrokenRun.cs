using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Runs;

/// <summary>A run with every kind of state, done in one go, for broken runs to be held against.</summary>
public sealed class UnbrokenRun : IDisposable
{
    // The step is short so that even the native build runs for a second, and a signal comes before the end.
    internal const string Case = """
        [mesh]
        shape = "rectangle"
        size = [2, 1]
        h = 0.25
        [method]
        order = 3
        [materials.default]
        sigma = 0.01
        [boundaries]
        left = { type = "driven", Hz = "sin(3*t) * y" }
        top = "absorbing"
        [pml]
        thickness = 0.25
        sides = ["right"]
        [[sources]]
        at = [0.7, 0.4]
        Jx = "sin(5*t)"
        [[probes]]
        name = "a"
        at = [1, 0.5]
        [time]
        end = 100
        step = 0.000625
        [snapshots]
        interval = 40
        [output]
        pictures = false

        """;

    private readonly ScratchFolder scratch = new();

    public UnbrokenRun() =>
        Result =
            KiteProcess.Run("run", scratch.Write("case.toml", Case), "--out", scratch.Path, "--json").Succeeded().Json;

    public JsonElement Result { get; }

    public byte[] Bytes(string file) => File.ReadAllBytes(scratch.PathOf(file));

    public void Dispose() => scratch.Dispose();
}
