using KiteVerify.Formats.Meshes.Drafts;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Reads the elements of an MSH file of any version into the mesh's regions and curves. Those are the file's physical
/// groups, which the user has defined. Where a dimension has none, its elementary entities, the curves, surfaces or
/// volumes of the geometry, serve as groups.
/// </summary>
/// <param name="keepUngrouped">
/// Whether to keep the cells that are in the group <c>Everything</c> alone, beside other groups.
/// </param>
internal sealed class GmshElements(GmshStream stream, MeshDraft draft, bool keepUngrouped)
{
    /// <summary>The number of a physical group that kite adds only to make Gmsh save every surface or volume.</summary>
    public const int Everything = 1_999_999_999;

    private readonly Entities surfaces = new("Surface");
    private readonly Entities volumes = new("Volume");
    private readonly GroupTable<Segment> lines = new();
    private readonly int[] nodes = new int[GmshElementType.MostNodes];

    public bool HasVolumes => volumes.IsDeclared;

    /// <summary>Takes note of a surface or a volume of the geometry, before any element is read.</summary>
    public void Declare(int dimension, int entity, ReadOnlySpan<int> groups) =>
        (dimension == 3 ? volumes : surfaces).Declare(entity, groups);

    /// <summary>Reads the nodes of one element. A negative group number reverses a line or a face.</summary>
    public void Read(long tag, GmshElementType type, int entity, ReadOnlySpan<int> groups)
    {
        MeshScanner text = stream.Text;
        ElementOrigin origin = text.Origin(tag);
        for (int node = 0; node < type.Nodes; node++)
        {
            nodes[node] = draft.Node(text, stream.Tag(), tag);
        }

        if (!text.IsBinary && !text.AtLineEnd)
        {
            throw text.Error($"element {tag} does not have the {type.Nodes} nodes of its type. Export the mesh again.");
        }

        if (type.Dimension == 3 && volumes.Keeps(groups, keepUngrouped))
        {
            int cell = draft.AddTetrahedron(nodes.AsSpan(0, type.Nodes), type.Order, origin);
            Group(draft.Volumes, volumes.Elementary, entity, groups, cell, cell);
        }
        else if (type.Dimension == 2 && surfaces.Keeps(groups, keepUngrouped))
        {
            int cell = draft.AddCell(nodes.AsSpan(0, type.Nodes), type.Corners, type.Order, origin);
            Group(draft.Builder.Regions, surfaces.Elementary, entity, groups, cell, cell);
            foreach (int group in groups)
            {
                if (group < 0)
                {
                    draft.Reversed.Add((-group, cell));
                }
            }
        }
        else if (type.Dimension == 1)
        {
            if (stream.Version == GmshVersion.V22 && entity > 0)
            {
                var (from, to) = (draft.Builder.Node(nodes[0]), draft.Builder.Node(nodes[1]));
                draft.Lattice.Curves.Add(new(entity, Point.Min(from, to), Point.Max(from, to)));
            }

            Group(draft.Builder.Curves, lines, entity, groups, new Segment(nodes[0], nodes[1]),
                new(nodes[1], nodes[0]));
        }
    }

    /// <summary>
    /// Falls back on the elementary entities where there were no physical groups, and warns of entities in no group.
    /// Call this after the last element.
    /// </summary>
    public void Finish()
    {
        MeshBuilder builder = draft.Builder;
        builder.Regions = builder.Regions.IsEmpty ? surfaces.Elementary : builder.Regions;
        builder.Curves = builder.Curves.IsEmpty ? lines : builder.Curves;
        draft.Volumes = draft.Volumes.IsEmpty ? volumes.Elementary : draft.Volumes;
        if ((draft.IsSolid ? volumes : surfaces).Ungrouped() is { } warning)
        {
            draft.Warn(warning);
        }
    }

    /// <summary>
    /// Adds an element to its physical groups, and to its entity for as long as no physical group has been seen.
    /// </summary>
    private static void Group<T>(
        GroupTable<T> physical, GroupTable<T> elementary, int entity, ReadOnlySpan<int> groups, T member, T reversed)
    {
        foreach (int group in groups)
        {
            if (group != Everything)
            {
                physical.Add(group < 0 ? -group : group, group < 0 ? reversed : member);
            }
        }

        if (physical.IsEmpty && entity > 0)
        {
            elementary.Add(entity, member);
        }
    }

    /// <summary>The surfaces or the volumes of the geometry, and what becomes of those in no group.</summary>
    private sealed class Entities(string kind)
    {
        private readonly SortedSet<int> ungrouped = [];
        private bool hasGroups;
        private bool savesAll;
        private bool keptUngrouped;

        public bool IsDeclared => hasGroups || ungrouped.Count > 0;

        public GroupTable<int> Elementary { get; } = new();

        public void Declare(int entity, ReadOnlySpan<int> groups)
        {
            savesAll |= groups.Contains(Everything);
            hasGroups |= groups.ContainsAnyExcept(Everything);
            if (!groups.ContainsAnyExcept(Everything))
            {
                ungrouped.Add(entity);
            }
        }

        /// <summary>
        /// Returns whether an element in these groups belongs in the mesh, and records if an ungrouped one does.
        /// </summary>
        public bool Keeps(ReadOnlySpan<int> groups, bool keepUngrouped)
        {
            bool keeps = keepUngrouped || !hasGroups || groups is not [Everything];
            keptUngrouped |= keeps && hasGroups && !groups.ContainsAnyExcept(Everything);
            return keeps;
        }

        /// <summary>
        /// Returns a warning about the entities that are in no physical group, or null if none is due.
        /// </summary>
        public string? Ungrouped()
        {
            if (!hasGroups || ungrouped.Count == 0 || (keptUngrouped && !savesAll))
            {
                return null;
            }

            string fate = keptUngrouped
                ? "Its cells are kept, with the default material. Put it in a group, or delete it to leave a hole."
                : savesAll ? "It does not fit with the others, and is left out. Put it in a group, or delete it."
                : "Gmsh did not save it, so it is missing from the domain. Unless that is meant, put it in a group.";
            string others = ungrouped.Count > 1 ? $" (like {ungrouped.Count - 1} more)" : "";
            return $"{kind.ToLowerInvariant()} {ungrouped.Min}{others} is in no Physical {kind}. {fate}";
        }
    }
}
