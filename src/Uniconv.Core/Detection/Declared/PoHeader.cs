namespace Uniconv.Detection.Declared;

/// <summary>The <c>charset=</c> in the header of a gettext catalog: the first entry, whose msgid is empty.</summary>
internal static class PoHeader
{
    public static void Find(ReadOnlySpan<byte> head, List<Declaration> found)
    {
        var scanner = new Scanner(head);
        SkipComments(ref scanner);
        if (!TakeWord(ref scanner, "msgid"u8) || !TakeWord(ref scanner, "\"\""u8) || !TakeWord(ref scanner, "msgstr"u8))
        {
            return;
        }

        while (scanner.Next == '"')
        {
            Scanner line = scanner.TakeLine();
            if (line.SkipPast("charset="u8))
            {
                line.TakeName(DeclarationFormat.Po, found);
                return;
            }

            SkipComments(ref scanner);
        }
    }

    private static bool TakeWord(ref Scanner scanner, ReadOnlySpan<byte> word)
    {
        bool isNext = scanner.Take(word);
        scanner.SkipSpaces();
        return isNext;
    }

    private static void SkipComments(ref Scanner scanner)
    {
        scanner.SkipSpaces();
        while (scanner.Next == '#')
        {
            scanner.TakeLine();
            scanner.SkipSpaces();
        }
    }
}
