using System.Diagnostics;
using System.Text.Json;
using KiteVerify.Formats.Results;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Measures what a command costs, for its JSON: the time since this object was made, and the peak memory of each MPI
/// rank.
/// </summary>
internal sealed class Resources
{
    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>Writes the members "seconds" and "peak_bytes". Every MPI rank must call this.</summary>
    public void WriteJson(Utf8JsonWriter json, Backend backend)
    {
        json.Number("seconds", Stopwatch.GetElapsedTime(started).TotalSeconds);
        json.Numbers("peak_bytes", Job.PeakBytesByRank(backend));
    }
}
