namespace KiteVerify;

/// <summary>A computation on valid input failed, or its result could not be proved right.</summary>
public sealed class ComputationException : Exception
{
    internal ComputationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
