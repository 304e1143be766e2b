using System.Text.Json;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Turns what observers saw into results. Every rank makes these calls in this order when the run has
/// finished. They must not read the stepper: a finished run can be reported again from its checkpoint,
/// which holds the observers alone.
/// </summary>
internal interface IRecorder
{
    /// <summary>What is doubtful or impossible in its results.</summary>
    IEnumerable<string> Warnings => [];

    void WriteFiles();

    /// <summary>Adds members to the run's JSON object.</summary>
    void WriteJson(Utf8JsonWriter json);

    /// <summary>Adds lines of a name and a text.</summary>
    void WriteSummary(TextTable summary);
}
