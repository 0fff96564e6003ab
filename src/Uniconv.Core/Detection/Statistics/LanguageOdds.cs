using System.Runtime.CompilerServices;
using System.Text;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>Languages, as tags split by spaces, that are so many bits likelier than usual.</summary>
internal readonly record struct LanguageHint(string? Tags, float Bits);

/// <summary>The cost of each language before any high byte is read: by the user's word or the ASCII words.</summary>
internal static class LanguageOdds
{
    public static Costs Of(Sample sample, string? language, LanguageHint hint, TextModel model)
    {
        Costs costs = model.LanguagePrior;
        if (language is not null && Languages.Meant(language) is { Length: > 0 } meant)
        {
            costs.Add(Limits.AgainstUsersLanguage);
            Languages.Set(ref costs, meant, 0);
            return costs;
        }

        Costs hinted = default;
        Languages.Set(ref hinted, hint.Tags, -hint.Bits);
        costs.Add(hinted);

        // The lines with a high byte may be the only comments of a program, so they are weighed by themselves.
        var near = new Tally(model.Weights, model.Known);
        foreach (KeptLine line in sample.Lines)
        {
            near.AddWordsOf(line.Text.Span);
        }

        var far = new Tally(model.Weights, model.Known);
        ReadOnlySpan<byte> head = sample.Head.Span;
        foreach (Range line in head.Split((byte)'\n'))
        {
            far.AddWordsOf(Ascii.IsValid(head[line]) ? head[line] : []);
            if (far.IsFull)
            {
                break;
            }
        }

        Costs evidence = default;
        evidence.Add(near.AgainstEnglish(), model.Weights.AsciiScale);
        evidence.Add(far.AgainstEnglish(), model.Weights.AsciiScale);
        evidence.Add(-evidence.Least(costs));
        evidence.Admit(default, model.Weights.MostAgainstLanguage);
        costs.Add(evidence);
        return costs;
    }

    // Parts of paths, names in code and pieces of longer words are in no language.
    private static bool StandsAlone(byte before, byte after)
    {
        bool touchesDigit = char.IsAsciiDigit((char)before) || char.IsAsciiDigit((char)after);
        bool isInName = (char)before is '/' or '_' or '&' or '=' or '.' or '\\' or '%' or '$' or '<' or '['
            || (char)after is '/' or '_' or '=' or '>' or '(';
        return before < 0x80 && after < 0x80 && !touchesDigit && !isInName;
    }

    // Any text has English words and code in it. Prose has few of them; a program has little else.
    private struct Tally(Weights weights, KnownCosts known)
    {
        private readonly List<ulong> _seen = new(Limits.AsciiWords);
        private readonly Costs _ownInProse = new(Costs.Not(weights.EnglishWordInProse));
        private readonly Costs _ownInProgram = new(weights.OwnWordInProgram);
        private readonly float _englishInProgram = Costs.Not(weights.OwnWordInProgram);
        private Costs _asProse;
        private Costs _asProgram;

        public readonly bool IsFull => _seen.Count == Limits.AsciiWords;

        public void AddWordsOf(ReadOnlySpan<byte> line)
        {
            for (int end = 0; end < line.Length && !IsFull; end++)
            {
                if (line[end] >= 0x80)
                {
                    // Text in another script has long stretches without a letter of ASCII.
                    int gap = line[end..].IndexOfAnyInRange((byte)'A', (byte)'z');
                    end += gap > 0 ? gap - 1 : line.Length;
                    continue;
                }

                int start = end;
                while (end < line.Length && char.IsAsciiLetter((char)line[end]))
                {
                    end++;
                }

                byte before = start > 0 ? line[start - 1] : (byte)' ';
                byte after = end < line.Length ? line[end] : (byte)' ';
                if (end - start is > 1 and < Words.Longest && StandsAlone(before, after))
                {
                    Add(line[start..end]);
                }
            }
        }

        public readonly Costs AgainstEnglish()
        {
            Costs costs = _asProse;
            costs.Admit(_asProgram, weights.Program);
            costs[Languages.English] = 0;
            return costs;
        }

        [SkipLocalsInit]
        private void Add(ReadOnlySpan<byte> letters)
        {
            const int NoContext = -1;
            Span<char> word = stackalloc char[Words.Longest];
            word = word[..letters.Length];
            for (int i = 0; i < letters.Length; i++)
            {
                word[i] = (char)(letters[i] | ' ');
            }

            ulong key = KnownCosts.KeyOf(word, NoContext);
            if (_seen.Contains(key))
            {
                return;
            }

            _seen.Add(key);
            Unsafe.SkipInit(out Costs own);
            if (!known.TryGet(key, ref own))
            {
                LetterModel.Of(Script.Latin).Score(word, isWhole: true, out own);
                own.Add(-own[Languages.English]);
                known.Add(key, own);
            }

            _asProse.AddEither(own, _ownInProse, weights.EnglishWordInProse, Costs.Zero);
            _asProgram.AddEither(own, _ownInProgram, _englishInProgram, Costs.Zero);
        }
    }
}
