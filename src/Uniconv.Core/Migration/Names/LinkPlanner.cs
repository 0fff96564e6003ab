using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Makes relative symbolic links follow the renames on their way.</summary>
/// <param name="newNames">The new name of each file that is renamed, by its real path.</param>
internal sealed class LinkPlanner(Dictionary<string, string> newNames)
{
    /// <exception cref="FileException">The link cannot be read.</exception>
    public void AddTo(MigrationPlan plan, Name link)
    {
        string old = FileSystem.Current.ReadLink(link.File.Path);
        string target = Renamed(old, link.Folder);
        if (target == old)
        {
            return;
        }

        if (Path.IsPathRooted(old))
        {
            plan.Warnings.Add($"{link.File.Path}: this absolute link stays, though its target becomes {target}");
            return;
        }

        plan.Entries.Add(new(PlanAction.Relink, old, target, Paths.Slashed(link.File.Path)));
    }

    // The target is followed name by name, as the system does it, since it may lead through other links.
    private string Renamed(string target, string folder)
    {
        string root = Path.GetPathRoot(target) ?? "";
        string[] names = target[root.Length..].Split(['/', Path.DirectorySeparatorChar]);
        string current = root.Length > 0 ? root : folder;
        bool isRenamed = false;
        for (int index = 0; index < names.Length; index++)
        {
            string next = Path.Join(current, names[index]);
            if (names[index].Length > 0 && newNames.TryGetValue(next, out string? name))
            {
                names[index] = name;
                isRenamed = true;
            }

            current = FileSystem.Current.RealPath(next);
        }

        return isRenamed ? root + string.Join(Path.DirectorySeparatorChar, names) : target;
    }
}
