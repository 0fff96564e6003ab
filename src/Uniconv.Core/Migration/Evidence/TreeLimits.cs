namespace Uniconv.Migration;

/// <summary>
/// The values by which a tree is weighed as evidence. They are set by hand, and were each changed in turn on the 1,477
/// labelled files of the migrations that are not held aside. The neighbours settle nearly all of those, so only the
/// values that say so made a difference, and none to the number of damaged files.
/// </summary>
internal static class TreeLimits
{
    /// <summary>
    /// The probability at which a file's own evidence is clear, so that nothing around it counts. At 0.95, 1 more file
    /// is converted, but the tree could no longer overrule a guess that is barely sure.
    /// </summary>
    public const double Clear = 0.99;

    /// <summary>The least probability that a file is unlike those around it. At 0.2, 1 more is a doubt.</summary>
    public const double Outlier = 0.02;

    /// <summary>How many files of the whole tree a fallback counts as, where the tree has none of its own.</summary>
    public const double FallbackVotes = 30;

    /// <summary>How many of the nearest files an encoding in the path counts as.</summary>
    public const double PathVotes = 30;

    /// <summary>How many files a project's setting counts as, if its sure files bear it out.</summary>
    public const double SettingVotes = 10;

    /// <summary>How many bits likelier a language in the path becomes. Saves 1 file.</summary>
    public const float PathLanguage = 7;

    /// <summary>How many times likelier a reading becomes for each of its words that a sure file has.</summary>
    public const double KnownWord = 30;

    /// <summary>How many words of a file are looked for.</summary>
    public const int WordsPerFile = 4;
}
