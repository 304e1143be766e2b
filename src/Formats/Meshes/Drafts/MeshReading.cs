using KiteVerify.Formats.Formulas;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>The options with which a mesh is read, and the receivers of the messages that arise meanwhile.</summary>
/// <param name="Warn">Receives what is suspect, or read but not honoured.</param>
/// <param name="Note">Receives what was done to make a sound file fit.</param>
/// <param name="Rules">
/// The version of the rules for reading, which a resumed run must keep. Those of checkpoint format 1 take coordinates
/// and Gmsh's output as they come.
/// </param>
internal sealed record MeshReading(
    Action<string>? Warn = null, Action<string>? Note = null, Rules Rules = Rules.Current)
{
    /// <summary>The case's named numbers, which a Gmsh script (.geo) may use.</summary>
    public Parameters? Parameters { get; init; }

    /// <summary>A folder in which Gmsh's meshes are kept for the next reading, if any.</summary>
    public string? KeptMeshes { get; init; }
}
