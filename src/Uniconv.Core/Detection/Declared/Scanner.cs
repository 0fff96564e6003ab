using System.Text;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection.Declared;

/// <summary>A cursor over bytes with ASCII syntax. A method that fails does not move it, unless it says so.</summary>
internal ref struct Scanner(ReadOnlySpan<byte> text, int at = 0)
{
    private readonly ReadOnlySpan<byte> _text = text;

    public static ReadOnlySpan<byte> Spaces => " \t\n\f\r"u8;

    public int At { get; set; } = at;

    public readonly ReadOnlySpan<byte> Rest => _text[At..];

    /// <summary>The text before the cursor.</summary>
    public readonly ReadOnlySpan<byte> Passed => _text[..At];

    public readonly int LineStart => Passed.LastIndexOfAny("\r\n"u8) + 1;

    public readonly bool IsAtEnd => At == _text.Length;

    /// <summary>The next byte, or NUL at the end.</summary>
    public readonly char Next => IsAtEnd ? '\0' : (char)_text[At];

    /// <summary>Whether a word is in a list, in any case.</summary>
    public static bool IsOneOf(ReadOnlySpan<byte> word, ReadOnlySpan<string> list)
    {
        foreach (string listed in list)
        {
            if (Ascii.EqualsIgnoreCase(word, listed))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A scanner that is limited to a part of the same text.</summary>
    public readonly Scanner Within(Range part) => new(_text[..part.End], part.Start.Value);

    public bool Take(ReadOnlySpan<byte> word) => Advance(Rest.StartsWith(word) ? word.Length : -1);

    public bool TakeAnyCase(ReadOnlySpan<byte> word)
    {
        bool isNext = Rest.Length >= word.Length && Ascii.EqualsIgnoreCase(Rest[..word.Length], word);
        return Advance(isNext ? word.Length : -1);
    }

    /// <summary>Consumes a word if it is next, and in either case the white space that follows.</summary>
    public bool TakeWord(ReadOnlySpan<byte> word)
    {
        bool isNext = Take(word);
        SkipSpaces();
        return isNext;
    }

    public bool TakeOneOf(ReadOnlySpan<byte> choices) => Advance(!IsAtEnd && choices.Contains(_text[At]) ? 1 : -1);

    /// <summary>Skips any of the given bytes, and returns whether there were some.</summary>
    public bool Skip(ReadOnlySpan<byte> choices) => !TakeUpTo(Rest.IndexOfAnyExcept(choices)).IsEmpty;

    public bool SkipSpaces() => Skip(Spaces);

    /// <summary>Skips spaces and tabs, within the line.</summary>
    public bool SkipBlanks() => Skip(" \t"u8);

    /// <summary>Skips white space, and comments that run from the marker to the end of the line.</summary>
    public void SkipComments(char marker)
    {
        SkipSpaces();
        while (Next == marker)
        {
            TakeLine();
            SkipSpaces();
        }
    }

    public bool SkipPast(ReadOnlySpan<byte> word) => Rest.IndexOf(word) is >= 0 and int at && Advance(at + word.Length);

    public bool SkipTo(KeywordKernel keywords) => Advance(keywords.IndexIn(Rest));

    /// <summary>The word must be given in lower case.</summary>
    public bool SkipPastAnyCase(ReadOnlySpan<byte> word)
    {
        Scanner ahead = this;
        while (ahead.Advance(ahead.Rest.IndexOfAny(word[0], (byte)char.ToUpperInvariant((char)word[0]))))
        {
            if (ahead.TakeAnyCase(word))
            {
                At = ahead.At;
                return true;
            }

            ahead.At++;
        }

        return false;
    }

    public ReadOnlySpan<byte> TakeUntil(scoped ReadOnlySpan<byte> choices) => TakeUpTo(Rest.IndexOfAny(choices));

    public ReadOnlySpan<byte> TakeLetters()
    {
        int start = At;
        while (char.IsAsciiLetter(Next))
        {
            At++;
        }

        return _text[start..At];
    }

    /// <summary>Consumes the rest of the line, and returns a scanner limited to it.</summary>
    public Scanner TakeLine()
    {
        int start = At;
        TakeUntil("\r\n"u8);
        var line = new Scanner(_text[..At], start);
        Take("\r"u8);
        Take("\n"u8);
        return line;
    }

    /// <summary>Consumes an encoding's name, if one is next.</summary>
    public Declaration? TakeName(DeclarationFormat format)
    {
        int start = At;
        while (char.IsAsciiLetterOrDigit(Next) || Next is '-' or '_' or '.')
        {
            At++;
        }

        // The closing -*- of an Emacs line may follow the name without a space.
        if (At > start && _text[At - 1] == '-' && Next == '*')
        {
            At--;
        }

        return At > start ? new(start, Encoding.ASCII.GetString(_text[start..At]), format) : null;
    }

    /// <summary>Consumes a media type up to the name after its <c>charset=</c>, if it has one.</summary>
    public Declaration? TakeCharsetParameter(DeclarationFormat format)
    {
        while (SkipPastAnyCase("charset"u8))
        {
            SkipSpaces();
            if (Take("="u8))
            {
                Skip(" \t\n\f\r\"'"u8);
                return TakeLabel(format);
            }
        }

        return null;
    }

    /// <summary>Like <see cref="TakeName"/>, in a quoted value, where a name may have any character.</summary>
    public Declaration? TakeLabel(DeclarationFormat format)
    {
        SkipSpaces();
        int start = At;
        ReadOnlySpan<byte> label = TakeUntil(" \t\n\f\r\"';/"u8);
        return label.IsEmpty ? null : new(start, Encoding.ASCII.GetString(label), format);
    }

    /// <summary>Consumes an attribute as XML writes it. Returns false, and may move, if there is none.</summary>
    public bool TakeAttribute(out ReadOnlySpan<byte> name, out Range value)
    {
        SkipSpaces();
        name = TakeUntil(" \t\r\n=?%>"u8);
        value = default;
        SkipSpaces();
        if (!Take("="u8))
        {
            return false;
        }

        SkipSpaces();
        ReadOnlySpan<byte> quote = Next == '\'' ? "'"u8 : "\""u8;
        if (!Take(quote))
        {
            return false;
        }

        int start = At;
        TakeUntil(quote);
        value = start..At;
        return Take(quote);
    }

    private ReadOnlySpan<byte> TakeUpTo(int index)
    {
        ReadOnlySpan<byte> taken = index < 0 ? Rest : Rest[..index];
        At += taken.Length;
        return taken;
    }

    private bool Advance(int length)
    {
        At += Math.Max(0, length);
        return length >= 0;
    }
}
