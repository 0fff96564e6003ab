namespace Uniconv;

/// <summary>What a plan does with a file.</summary>
public enum PlanAction
{
    /// <summary>Leave it, because a person has to decide. Applying the plan reports it as refused.</summary>
    Doubt,

    /// <summary>Convert it in place, and update its charset declarations.</summary>
    Convert,

    /// <summary>Convert it, and repair text that is garbled or that mixes encodings.</summary>
    Repair,

    /// <summary>Leave it, because it is needed as it is.</summary>
    Keep,

    /// <summary>Give it another name in the same folder.</summary>
    Rename,

    /// <summary>Change the target of a symbolic link.</summary>
    Relink,
}

/// <summary>One line of a plan.</summary>
public sealed class PlanEntry(PlanAction action, string from, string to, string path)
{
    /// <summary>Stands in a column that does not apply.</summary>
    internal const string None = "-";

    /// <summary>What to do.</summary>
    public PlanAction Action { get; set; } = action;

    /// <summary>The name of the encoding that the file or its name is in, or a link's old target.</summary>
    public string From { get; set; } = from;

    /// <summary>
    /// A UTF form such as <c>utf-8</c> or <c>utf-8-bom</c>, or <c>java</c>; the new name; or a link's new target.
    /// </summary>
    public string To { get; set; } = to;

    /// <summary>The file, before any rename. A relative path starts at the current directory.</summary>
    public string Path { get; } = path;

    /// <summary>For the person who reviews the plan: some words as they would read, or the reason.</summary>
    public string Note { get; set; } = "";

    /// <summary>The reading that the entry rests on; null if it was read from a stored plan.</summary>
    internal DetectionResult? Reading { get; set; }

    internal bool Converts => Action is PlanAction.Convert or PlanAction.Repair;

    internal void Keep(string reason)
    {
        Action = PlanAction.Keep;
        To = None;
        Note = reason;
    }
}
