using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection.Declared;

/// <summary>The <c>coding:</c> among a file's local variables for Emacs.</summary>
internal static class EmacsVariables
{
    // Emacs looks for the list of variables in this many bytes at the end.
    private const int ListReach = 3000;

    private static KeywordKernel Heading => field ??= new("local variables:");

    /// <summary>Finds <c>-*- coding: latin-1 -*-</c>.</summary>
    public static void OnFirstLine(Scanner head, Findings found)
    {
        // Emacs reads the second line if the first is a shebang or a man page's list of preprocessors.
        bool isFirstTaken = head.Rest.StartsWith("#!"u8) || head.Rest.StartsWith("'\\\""u8);
        if (!FindOnLine(head.TakeLine(), found) && isFirstTaken)
        {
            FindOnLine(head.TakeLine(), found);
        }
    }

    /// <summary>Finds it in the list at the end, all of whose lines start as its heading does.</summary>
    public static void InList(Scanner tail, Findings found)
    {
        tail.At += Math.Max(0, tail.Rest.Length - ListReach);
        if (!tail.SkipTo(Heading))
        {
            return;
        }

        found.NoteOpen(tail.At);
        ReadOnlySpan<byte> prefix = tail.Passed[tail.LineStart..].TrimEnd(" \t"u8);
        Declaration? coding = null;
        tail.TakeLine();
        while (!tail.IsAtEnd && tail.Take(prefix))
        {
            Scanner line = tail.TakeLine();
            line.SkipBlanks();
            coding ??= TakeCoding(ref line, found);
            if (line.TakeAnyCase("end:"u8))
            {
                found.Add(coding);
                return;
            }
        }
    }

    private static bool FindOnLine(Scanner line, Findings found)
    {
        if (!line.SkipPast("-*-"u8) || line.Rest.IndexOf("-*-"u8) is not (>= 0 and int length))
        {
            return false;
        }

        int end = line.At + length;
        do
        {
            if (TakeCoding(ref line, found) is { } coding)
            {
                found.Add(coding);
                return true;
            }
        }
        while (line.SkipPast(";"u8) && line.At < end);

        return false;
    }

    private static Declaration? TakeCoding(ref Scanner line, Findings found)
    {
        line.SkipBlanks();
        if (!line.TakeAnyCase("coding:"u8))
        {
            return null;
        }

        line.SkipBlanks();
        return line.TakeName(found.Format);
    }
}
