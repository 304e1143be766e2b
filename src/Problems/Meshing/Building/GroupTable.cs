using System.Runtime.InteropServices;

namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Collects the regions, or the curves, of a mesh while it is being read. Each group has a number, its members (cells
/// or segments) and perhaps a name, like a physical group of Gmsh.
/// </summary>
internal sealed class GroupTable<T>
{
    private readonly Dictionary<int, List<T>> members = [];
    private readonly Dictionary<int, string> names = [];

    public bool IsEmpty => members.Count == 0 && names.Count == 0;

    /// <summary>The groups by ascending number. A group that was only named has no members.</summary>
    public IEnumerable<(int Number, string? Name, List<T> Members)> Groups =>
        members.Keys.Union(names.Keys).Order()
            .Select(number => (number, names.GetValueOrDefault(number), members.GetValueOrDefault(number, [])));

    public void Add(int number, T member)
    {
        ref List<T>? group = ref CollectionsMarshal.GetValueRefOrAddDefault(members, number, out _);
        group ??= [];
        group.Add(member);
    }

    public void Name(int number, string name)
    {
        if (name.Length > 0)
        {
            names[number] = name;
        }
    }
}
