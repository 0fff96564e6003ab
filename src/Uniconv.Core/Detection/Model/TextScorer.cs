using System.Runtime.CompilerServices;

namespace Uniconv.Detection.Model;

/// <summary>What stands around a piece of text, and whether a space is between.</summary>
/// <param name="Before">The symbol before it.</param>
/// <param name="IsSpacedBefore">Whether a space follows that symbol.</param>
/// <param name="After">The symbol after it; null where the piece was cut short.</param>
/// <param name="IsSpacedAfter">Whether a space comes before that symbol.</param>
internal readonly record struct Context(Symbol Before, bool IsSpacedBefore, Symbol? After, bool IsSpacedAfter)
{
    public static Context WholeLine => new(Symbol.Line, IsSpacedBefore: false, Symbol.Line, IsSpacedAfter: false);

    /// <summary>A different number for each context, from 0 up.</summary>
    public int Number =>
        (int)Before | (((int?)After + 1 ?? 0) << 8) | (IsSpacedBefore ? 1 << 17 : 0) | (IsSpacedAfter ? 1 << 18 : 0);
}

/// <summary>
/// Gives the cost of pieces of one text in each language: of its layout, and of the letters of its words. Every
/// judgement of whether something reads as text rests on this.
/// </summary>
internal struct TextScorer(TextModel model)
{
    private (Script Script, bool IsPiece)? _lastMention;

    /// <summary>Like <see cref="Score"/>, for a piece that is short enough to come again.</summary>
    public void ScoreWord(ReadOnlySpan<char> word, Context context, out Costs costs)
    {
        // The cost of a single character depends on the words before it.
        Unsafe.SkipInit(out costs);
        ulong key = KnownCosts.KeyOf(word, context.Number);
        if (word.Length == 1)
        {
            Score(word, context, out costs);
        }
        else if (!model.Known.TryGet(key, ref costs))
        {
            Score(word, context, out costs);
            model.Known.Add(key, costs);
        }
    }

    public void Score(ReadOnlySpan<char> text, Context context, out Costs costs)
    {
        LayoutModel layout = model.Layout;
        ReadOnlySpan<CharacterClass> classes = CharacterClass.Table;
        Unsafe.SkipInit(out costs);
        costs.Fill(0);
        float layoutBits = 0;
        Symbol previous = context.Before;
        bool isSpaced = context.IsSpacedBefore;
        for (int at = 0; at < text.Length;)
        {
            CharacterClass first = classes[text[at]];
            Symbol symbol = first.Symbol;
            int start = at++;
            if (first.IsLetter)
            {
                int limit = Math.Min(text.Length, start + LetterModel.LongestWord);
                for (; at < limit && classes[text[at]].Script == first.Script; at++)
                {
                    symbol = text[at] < 0x80 ? symbol : classes[text[at]].Symbol;
                }

                symbol = at - start > 1 ? symbol : AsLoneLetter(symbol);
                bool isWhole = at < text.Length || context.After is not null;
                model.AddWord(text[start..at], first.Script, symbol, isWhole, ref costs);
                layoutBits += layout.CaseBits(text[start..at], classes);
            }

            if (first.IsLetter || !IsFree(text, start))
            {
                layoutBits += layout.StepBits(previous, symbol, isSpaced) + first.RareSignBits;
                if (symbol != Symbol.AsciiWord && (first.IsLetter || text[start] >= 0x80))
                {
                    costs.Add(layout.BiasOf(symbol));
                }
            }

            isSpaced = symbol == Symbol.Space;
            previous = isSpaced ? previous : symbol;
        }

        costs.Add(layoutBits + EndBits(previous, isSpaced, context));
        if (text is [>= '\u00A0' and char only])
        {
            AdmitMention(only, context, ref costs);
        }
    }

    private readonly float EndBits(Symbol last, bool isSpaced, Context context)
    {
        if (context.After is not { } after)
        {
            return 0;
        }

        float spaceBits = context.IsSpacedAfter ? model.Layout.StepBits(last, Symbol.Space, isSpaced) : 0;
        return spaceBits + model.Layout.StepBits(last, after, isSpaced || context.IsSpacedAfter);
    }

    private static Symbol AsLoneLetter(Symbol word) => word switch
    {
        Symbol.AccentedWord => Symbol.AccentedLetter,
        Symbol.AlphabetWord => Symbol.AlphabetLetter,
        _ => word,
    };

    // A sign that has stood twice in a row rules a line of any length.
    private static bool IsFree(ReadOnlySpan<char> text, int at) =>
        (at >= 2 && text[at] == text[at - 1] && text[at] == text[at - 2]) || char.IsLowSurrogate(text[at]);

    // Code and tables name single characters of any kind in the same places, and mostly go on with the same kind:
    // the letters of a script, the pieces of frames, or other signs.
    private void AdmitMention(char character, Context context, ref Costs asText)
    {
        var known = CharacterClass.Of(character);
        bool isPiece = character is >= '\u2500' and <= '\u25A0';
        (Script, bool) kind = (known.Script, isPiece);
        float placeBits = model.Layout.StepBits(context.Before, Symbol.AccentedLetter, context.IsSpacedBefore)
            + EndBits(Symbol.AccentedLetter, isSpaced: false, context);
        var costs = new Costs(placeBits + (kind == _lastMention ? 0 : model.Weights.Mention));
        _lastMention = kind;
        if (known.IsLetter)
        {
            model.AddWord([character], known.Script, AsLoneLetter(known.Symbol), isWhole: true, ref costs);
        }
        else
        {
            costs.Add(isPiece ? model.Weights.MentionedPiece : model.Weights.MentionedSign);
        }

        asText.Admit(costs);
    }
}
