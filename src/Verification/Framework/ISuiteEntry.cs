namespace KiteVerify.Verification.Framework;

/// <summary>
/// An item of <c>kite verify</c> that a user can list, select and skip by name. It is either a <c>Claim</c>, which
/// gives one check on each backend, or a <c>PaperExperiment</c>, which gives a section of the report.
/// </summary>
internal interface ISuiteEntry
{
    string Name { get; }

    /// <summary>The name of the entry's group, which is also its class in the JUnit file.</summary>
    string Group { get; }
}
