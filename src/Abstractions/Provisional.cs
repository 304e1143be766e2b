namespace KiteVerify.Abstractions;

/// <summary>
/// Holds the identifier for the <c>Experimental</c> attribute on the public interfaces that a user's own element,
/// integrator or backend is written against. Those interfaces may still change.
/// </summary>
internal static class Provisional
{
    /// <summary>The compiler diagnostic that a user of such a type must suppress.</summary>
    public const string Id = "KITE001";
}
