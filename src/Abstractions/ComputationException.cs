namespace KiteVerify;

/// <summary>Reports that a computation on valid input failed, or that its result could not be proved right.</summary>
public sealed class ComputationException : Exception
{
    internal ComputationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
