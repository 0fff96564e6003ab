using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Text;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Finds out which of some words the sure files of a tree have.</summary>
internal sealed class KnownWords(IEnumerable<string> wanted)
{
    // How much of each file is searched.
    private const int SearchedLength = 64 * 1024;

    private readonly HashSet<string> _wanted = new(wanted, StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<string, bool> _found = new(StringComparer.OrdinalIgnoreCase);

    public bool IsEmpty => _wanted.Count == 0;

    // Rules out nearly all other words, far faster than the set does.
    private BitArray Outlines => field ??= OutlinesOf(_wanted);

    /// <summary>The first words of a text that are not ASCII.</summary>
    public static string[] In(ReadOnlySpan<char> text)
    {
        List<string> words = [];
        for (Range word = default; words.Count < TreeLimits.WordsPerFile && Next(text, ref word);)
        {
            words.Add(text[word].ToString());
        }

        return [.. words.Distinct()];
    }

    public bool Has(string word) => _found.ContainsKey(word);

    /// <summary>Searches the start of a file. It may be called on several threads.</summary>
    public void Search(OpenFile file, TextEncoding encoding)
    {
        using IMemoryOwner<byte> bytes = MemoryPool<byte>.Shared.Rent(SearchedLength);
        using IMemoryOwner<char> chars = MemoryPool<char>.Shared.Rent(SearchedLength);
        Span<byte> head = file.Fill(bytes.Memory.Span[..SearchedLength]);
        int length = encoding == TextEncoding.Utf8
            ? Encoding.UTF8.GetChars(head, chars.Memory.Span)
            : Candidates.For(encoding).Decode(head, chars.Memory.Span);
        ReadOnlySpan<char> text = chars.Memory.Span[..length];
        HashSet<string>.AlternateLookup<ReadOnlySpan<char>> lookup = _wanted.GetAlternateLookup<ReadOnlySpan<char>>();
        for (Range word = default; Next(text, ref word);)
        {
            if (Outlines[OutlineOf(text[word])] && lookup.TryGetValue(text[word], out string? found))
            {
                _found[found] = true;
            }
        }
    }

    private static int OutlineOf(ReadOnlySpan<char> word)
    {
        static int Folded(char letter) => letter is >= '\u3000' and < '\uA000' ? letter : char.ToUpperInvariant(letter);
        return (ushort)((Folded(word[0]) * 251) + (Folded(word[^1]) * 7) + word.Length);
    }

    private static BitArray OutlinesOf(IEnumerable<string> words)
    {
        var outlines = new BitArray(ushort.MaxValue + 1);
        foreach (string word in words)
        {
            outlines[OutlineOf(word)] = true;
        }

        return outlines;
    }

    // Moves to the next run of two or more letters that is not ASCII. CJK has no spaces, so there it is each pair.
    private static bool Next(ReadOnlySpan<char> text, ref Range word)
    {
        ReadOnlySpan<CharacterClass> classes = CharacterClass.Table;
        int from = word.End.Value;
        from -= from > 0 && classes[text[from - 1]].Script == Script.Cjk ? 1 : 0;
        while ((from = AccentKernel.NextOther(text, from)) < text.Length)
        {
            Script script = classes[text[from]].Script;
            int start = from;
            int end = from + 1;
            int longest = script switch { Script.None => 1, Script.Cjk => 2, _ => text.Length };
            int limit = Math.Min(text.Length, from + longest);
            while (script == Script.Latin && start > 0 && char.IsAsciiLetter(text[start - 1]))
            {
                start--;
            }

            while (end < limit && classes[text[end]].Script == script)
            {
                end++;
            }

            if (end - start > 1)
            {
                word = start..end;
                return true;
            }

            from = end;
        }

        return false;
    }
}
