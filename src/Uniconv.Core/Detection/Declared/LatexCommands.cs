namespace Uniconv.Detection.Declared;

/// <summary><c>\usepackage[latin1]{inputenc}</c> in a LaTeX preamble, and each <c>\inputencoding</c>.</summary>
internal static class LatexCommands
{
    public static void Find(Scanner text, Findings found)
    {
        if (found.Stage == Stage.Start)
        {
            text.SkipComments('%');
            if (!text.IsAtEnd)
            {
                found.Stage = text.Next == '\\' ? Stage.Header : Stage.Done;
            }
        }

        while (found.Stage != Stage.Done && !text.IsAtEnd)
        {
            if (found.Stage == Stage.InVerbatim)
            {
                if (!text.SkipPast("\\end{"u8))
                {
                    return;
                }

                found.Stage = IsVerbatim(text.TakeLetters()) ? Stage.Body : Stage.InVerbatim;
                continue;
            }

            text.TakeUntil("\\%"u8);
            if (text.Take("\\"u8))
            {
                TakeCommand(ref text, found);
            }
            else
            {
                text.TakeLine();
            }
        }
    }

    private static void TakeCommand(ref Scanner text, Findings found)
    {
        int start = text.At - 1;
        ReadOnlySpan<byte> command = text.TakeLetters();
        bool loadsPackage = command.SequenceEqual("usepackage"u8) || command.SequenceEqual("RequirePackage"u8);
        if (loadsPackage && found.Stage == Stage.Header)
        {
            TakePackage(ref text, found);
            found.NoteIfOpen(start, text);
        }
        else if (command.SequenceEqual("inputencoding"u8))
        {
            text.SkipComments('%');
            found.Add(text.Take("{"u8) ? text.TakeName(found.Format) : null);
            found.NoteIfOpen(start, text);
        }
        else if (command.SequenceEqual("begin"u8) && text.Take("{"u8))
        {
            ReadOnlySpan<byte> environment = text.TakeLetters();
            if (environment.SequenceEqual("document"u8))
            {
                found.Stage = Stage.Body;
            }
            else if (IsVerbatim(environment))
            {
                found.Stage = Stage.InVerbatim;
            }
        }
        else if (command.SequenceEqual("verb"u8) && text.Rest is [byte delimiter, ..])
        {
            text.At++;
            text.TakeUntil([delimiter, (byte)'\r', (byte)'\n']);
        }
        else if (command.IsEmpty)
        {
            text.TakeOneOf("\\%"u8);
        }
    }

    // Of several options, the last is the one in force.
    private static void TakePackage(ref Scanner text, Findings found)
    {
        Scanner last = default;
        text.SkipComments('%');
        for (bool hasOption = text.Take("["u8); hasOption; hasOption = text.Take(","u8))
        {
            text.SkipComments('%');
            last = text.Next == ']' ? last : text;
            text.TakeUntil(",]%"u8);
            text.SkipComments('%');
        }

        text.Take("]"u8);
        text.SkipComments('%');
        if (text.Take("{inputenc}"u8) || text.Take("{inputenx}"u8) || text.Take("{luainputenc}"u8))
        {
            found.Add(last.TakeName(found.Format));
        }
    }

    private static bool IsVerbatim(ReadOnlySpan<byte> environment) =>
        environment.EndsWith("erbatim"u8) || environment.SequenceEqual("lstlisting"u8)
        || environment.SequenceEqual("minted"u8);
}
