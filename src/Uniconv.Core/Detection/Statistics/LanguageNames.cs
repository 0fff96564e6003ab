using System.Text;

namespace Uniconv.Detection.Statistics;

/// <summary>A program that has a few letters of some language often says which, in the English at its top.</summary>
internal static class LanguageNames
{
    private const int Reach = 1024;

    // More than this is a list of languages.
    private const int MostMentions = 2;

    private static ReadOnlySpan<byte> Names =>
        "|Arabic ar|Bulgarian bg|Chinese zh zh-hant|Croatian hr|Cyrillic ru|Czech cs|Danish da|Dutch nl"u8
        + "|Estonian et|Finnish fi|French fr|German de|Greek el|Hebrew he|Hungarian hu|Icelandic is|Italian it"u8
        + "|Japanese ja|Korean ko|Latvian lv|Lithuanian lt|Norwegian nb|Persian fa|Polish pl|Portuguese pt"u8
        + "|Romanian ro|Russian ru|Serbian sr bs|Slovak sk|Slovenian sl|Spanish es|Swedish sv|Thai th|Turkish tr"u8
        + "|Ukrainian uk|Vietnamese vi|Welsh cy|"u8;

    public static int[] MentionedIn(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, Reach)];
        string tags = "";
        int mentions = 0;
        ReadOnlySpan<byte> entries = Names[1..^1];
        foreach (Range range in entries.Split((byte)'|'))
        {
            ReadOnlySpan<byte> entry = entries[range];
            int space = entry.IndexOf((byte)' ');
            if (HasWord(head, entry[..space]))
            {
                tags += Encoding.ASCII.GetString(entry[space..]);
                mentions++;
            }
        }

        return mentions <= MostMentions ? Languages.IndexesOf(tags) : [];
    }

    private static bool HasWord(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word)
    {
        while (text.IndexOf(word) is >= 0 and int start)
        {
            text = text[(start + word.Length)..];
            if (text.IsEmpty || !char.IsAsciiLetterLower((char)text[0]))
            {
                return true;
            }
        }

        return false;
    }
}
