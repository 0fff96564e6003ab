using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection.Model;

namespace Uniconv.Transforms;

/// <summary>
/// Tells the words that start like misread UTF-8 only by chance, as many short Russian ones do, and remembers them.
/// </summary>
internal sealed class SoundWords(MisreadPages pages)
{
    private const int Longest = 48;
    private const int Remembered = 8192;

    private readonly Utf8Runs _runs = new();
    private readonly RunGain _gain = new();

    private ulong[] Keys => field ??= new ulong[Remembered];

    /// <summary>Null unless all lines so far were clean, so that only a word that gains much is repaired.</summary>
    public SoundWords? For(in PageEvidence evidence) => evidence.IsAllClean ? this : null;

    /// <summary>Whether the word at a place gains nothing through the pages in which a sequence starts.</summary>
    public bool Has(ReadOnlySpan<byte> text, int place, uint starting)
    {
        (int start, int end) = OddWords.WordAround(text, place);

        // A space or a question mark after it may stand for a byte of its last sequence. A letter after that space
        // shows the word to be sound, unless it starts a sequence too, for which it is then tested itself.
        for (bool goesOn = true; goesOn && end < text.Length && end - start <= Longest;)
        {
            int next = Utf8Text.Read(text, end, out int length);
            goesOn = (pages.Continuing(next) & starting) != 0;
            end += goesOn || next >= 0x80 ? length : 0;
        }

        Span<char> word = stackalloc char[Longest];
        if (!Encoding.UTF8.TryGetChars(text[start..end], word, out int count) || end - start > Longest)
        {
            return false;
        }

        ulong key = KnownCosts.KeyOf(word[..count], (int)starting);
        ref ulong known = ref Keys[(key >> 32) % Remembered];
        known = known == key || GainsNothing(word[..count], starting) ? key : known;
        return known == key;
    }

    private bool GainsNothing(ReadOnlySpan<char> word, uint starting)
    {
        while (starting != 0)
        {
            _runs.Find(word, pages[MisreadPages.TakeFirst(ref starting)]);
            if (_gain.Of(word, _runs, _runs.All) > 0)
            {
                return false;
            }
        }

        return true;
    }
}
