namespace Uniconv.Detection.Declared;

/// <summary>The <c>charset=</c> in the header of a gettext catalog: the first entry, whose msgid is empty.</summary>
internal static class PoHeader
{
    public static void Find(Scanner text, Findings found)
    {
        text.SkipComments('#');
        if (text.IsAtEnd)
        {
            return;
        }

        int entry = text.At;
        found.Stage = Stage.Done;
        bool isHeader = text.TakeWord("msgid"u8) && text.TakeWord("\"\""u8) && text.TakeWord("msgstr"u8);
        while (isHeader && text.Next == '"')
        {
            Scanner line = text.TakeLine();
            if (line.SkipPast("charset="u8))
            {
                found.Add(line.TakeName(found.Format));
                return;
            }

            text.SkipComments('#');
        }

        found.NoteIfOpen(entry, text);
    }
}
