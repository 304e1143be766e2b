using KiteVerify.Formats.Formulas;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>Who hears about a mesh while it is read, and by which rules it is.</summary>
/// <param name="Warn">Receives what is suspect, or read but not honoured.</param>
/// <param name="Note">Receives what was done to make a sound file fit.</param>
/// <param name="Rules">Format 1 takes coordinates and Gmsh's output as they come.</param>
internal sealed record MeshReading(
    Action<string>? Warn = null, Action<string>? Note = null, Rules Rules = Rules.Current)
{
    /// <summary>Those of the case, for a .geo file.</summary>
    public Parameters? Parameters { get; init; }

    /// <summary>A folder in which Gmsh's meshes are kept for the next reading, if any.</summary>
    public string? KeptMeshes { get; init; }
}
