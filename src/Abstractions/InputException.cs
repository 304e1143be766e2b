namespace KiteVerify;

/// <summary>
/// Reports bad input, or a missing part of the installation. The message gives the place, the cause and the remedy.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    internal static InputException At(string file, long line, string message) => new($"{file}:{line}: {message}");
}
