using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;

namespace KiteVerify.Tests.EndToEnd;

/// <summary>The rules of docs/architecture.md.</summary>
public class ArchitectureTests
{
    // What each project may use, beside all that those may use.
    private static readonly Dictionary<string, string[]> Below = new()
    {
        ["Abstractions"] = [],
        ["Algebra"] = ["Abstractions"],
        ["Backends.Managed"] = ["Algebra"],
        ["Backends.Petsc"] = ["Algebra"],
        ["CellMethod"] = ["Algebra"],
        ["Problems"] = ["CellMethod"],
        ["Formats"] = ["Problems"],
        ["Runs"] = ["Formats"],
        ["Verification"] = ["Runs"],
        ["Cli"] = ["Verification", "Backends.Managed", "Backends.Petsc"],
    };

    private static readonly SourceFile[] Files = [.. Directory
        .EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
        .Select(path => new SourceFile(Path.GetRelativePath(Repository.PathOf("src"), path), File.ReadAllText(path)))];

    private static readonly Lazy<ILookup<string, string>> Uses = new(FolderReferences);

    [Fact]
    public void NamespacesFollowFoldersButForPublicTypes()
    {
        HashSet<string> listed = [.. Directory
            .EnumerateFiles(Repository.PathOf("src"), "PublicAPI.*.txt", SearchOption.AllDirectories)
            .SelectMany(File.ReadLines)];
        Assert.Empty(Files
            .Where(file => file.Namespace != "" && file.Namespace != $"KiteVerify.{file.Folder.Replace('/', '.')}")
            .Where(file => !file.Types.Any(listed.Contains))
            .Select(file => file.Name));
    }

    [Fact]
    public void ProjectsReferOnlyDownward()
    {
        static bool MayUse(string project, string other) =>
            project == other || Below[project].Any(next => MayUse(next, other));
        Assert.Contains("Abstractions/Meshes", Uses.Value["CellMethod/Assembly"]);
        Assert.Empty(
            from folder in Uses.Value
            from used in folder
            where !MayUse(folder.Key.Split('/')[0], used.Split('/')[0])
            select $"{folder.Key} uses {used}");
    }

    [Fact]
    public void NoFolderRefersBackToItself()
    {
        static bool Reaches(string from, string to, HashSet<string> seen) =>
            from == to || (seen.Add(from) && Uses.Value[from].Any(next => Reaches(next, to, seen)));
        Assert.Empty(
            from folder in Uses.Value
            from used in folder
            where Reaches(used, folder.Key, [])
            select $"{folder.Key} uses {used}");
    }

    [Fact]
    public void AlgebraAndTheBackendsKnowNoMesh() => Assert.Empty(
        from folder in Uses.Value
        where Regex.IsMatch(folder.Key, "^(Algebra|Backends)")
        from used in folder
        where Regex.IsMatch(used, "^Abstractions/(?!Backends|Operators)")
        select $"{folder.Key} uses {used}");

    [Fact]
    public void PointersStayInKernelsAndInThePetscBindings() => Assert.Empty(Files
        .Where(file => Regex.IsMatch(file.Text, @"\bunsafe\b"))
        .Where(file => !Regex.IsMatch(file.Folder, "^Backends.Petsc|^(Algebra|CellMethod)/.*(Simd|Kernel)$"))
        .Select(file => file.Name));

    private static ILookup<string, string> FolderReferences()
    {
        var folders = Files.SelectMany(file => file.Types.Select(type => (Type: type, file.Folder)))
            .DistinctBy(pair => pair.Type).ToDictionary();
        string FolderOf(string type) => folders.GetValueOrDefault(Regex.Match(type, @"^[\w.]+").Value);
        Assembly[] assemblies =
            [.. Below.Keys.Select(project => Assembly.Load(project == "Cli" ? "kite" : $"KiteVerify.{project}"))];
        return (
            from type in new ArchLoader().LoadAssemblies(assemblies).Build().Types
            from dependency in type.Dependencies
            where !dependency.Target.IsGenericParameter
            select (User: FolderOf(type.FullName), Used: FolderOf(dependency.Target.FullName)))
            .Where(pair => pair.User is not null && pair.Used is not null && pair.User != pair.Used)
            .Distinct()
            .ToLookup(pair => pair.User, pair => pair.Used);
    }

    private sealed record SourceFile(string Name, string Text)
    {
        public string Folder => Path.GetDirectoryName(Name).Replace('\\', '/');

        public string Namespace => Regex.Match(Text, @"^namespace (.*);", RegexOptions.Multiline).Groups[1].Value;

        public IEnumerable<string> Types => Regex
            .Matches(Text, @"^(?:public|internal) [a-z ]*(?:class|record|struct|interface|enum) ([A-Z]\w*)",
                RegexOptions.Multiline)
            .Select(match => $"{Namespace}.{match.Groups[1].Value}");
    }
}
