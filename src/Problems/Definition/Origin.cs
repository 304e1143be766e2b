namespace KiteVerify.Problems.Definition;

/// <summary>
/// The place where the user made a setting, such as "case.toml:12" or "--epsilon". Settings carry it so that an error
/// message can point there. The default value has no place, and stands for a call of the library.
/// </summary>
internal readonly record struct Origin(string? Place)
{
    /// <summary>Returns the message with the place in front of it, if there is one.</summary>
    public string Locate(string message) => Place is null ? message : $"{Place}: {message}";

    /// <summary>Creates the exception for bad input at this place. The caller throws it.</summary>
    public InputException Error(string message) => new(Locate(message));
}
