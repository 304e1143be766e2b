using System.Text.Json;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Turns what the observers of a run in time saw into results: files, JSON and a summary for the terminal. When the run
/// has finished, every MPI rank calls these methods in the order in which they stand here. They must not read the time
/// stepper, because a finished run can be reported again from its checkpoint, which holds the observers alone.
/// </summary>
internal interface IRecorder
{
    /// <summary>Warnings about what is doubtful or impossible in this recorder's results.</summary>
    IEnumerable<string> Warnings => [];

    void WriteFiles();

    /// <summary>Adds members to the run's JSON object.</summary>
    void WriteJson(Utf8JsonWriter json);

    /// <summary>Adds rows to the summary, each of a name and a text.</summary>
    void WriteSummary(TextTable summary);
}
