using System.Runtime.InteropServices;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Turns Ctrl-C and SIGTERM into a request to stop, until it is disposed. Long commands use it to end in good order,
/// for example with a checkpoint, where the signal would otherwise end the process.
/// </summary>
internal sealed class Interrupts : IDisposable
{
    private readonly CancellationTokenSource requested = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interrupts() => registrations = [Register(PosixSignal.SIGINT), Register(PosixSignal.SIGTERM)];

    /// <summary>The token that is cancelled when one of the signals arrives.</summary>
    public CancellationToken Token => requested.Token;

    public void Dispose()
    {
        // The token's source is not disposed, because a signal handler may still be using it.
        foreach (PosixSignalRegistration registration in registrations)
        {
            registration.Dispose();
        }
    }

    private PosixSignalRegistration Register(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        requested.Cancel();
    });
}
