namespace KiteVerify.Problems.Meshing.Building;

/// <summary>Puts the file and the line before what is said about a mesh.</summary>
internal sealed class MeshMessages(string source, Action<string>? warn)
{
    public InputException Error(string message) => new($"{source}: {message}");

    public InputException Error(ElementOrigin origin, string message) =>
        origin.Line > 0 ? InputException.At(source, origin.Line, message) : Error(message);

    public void Warn(string message) => warn?.Invoke($"{source}: {message}");
}
