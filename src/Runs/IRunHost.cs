using KiteVerify.Problems.Runs;

namespace KiteVerify.Runs;

/// <summary>
/// The program that asked for a time-domain run, as the run sees it. The host receives the run's warnings and notes,
/// watches its progress, and may interrupt it. In kite, the host is the terminal.
/// </summary>
internal interface IRunHost
{
    void Warn(string text);

    void Note(string text);

    /// <summary>
    /// Calls <c>stepping</c>, which does the run's time steps, and returns when it ends. The host passes it a callback
    /// for reporting progress, and a token by which the host can interrupt it.
    /// </summary>
    void Attend(Action<Action<Simulation>, CancellationToken> stepping);
}
