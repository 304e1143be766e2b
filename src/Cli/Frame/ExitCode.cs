namespace KiteVerify.Cli.Frame;

/// <summary>The exit codes of the program kite.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A computation or a check failed, or was interrupted.</summary>
    public const int Failed = 1;

    /// <summary>The input was bad, or something that the command needs is missing.</summary>
    public const int BadInput = 2;
}
