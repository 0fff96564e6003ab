namespace Uniconv.Transforms;

/// <summary>
/// A single-byte code page as which text may have been misread: the byte behind each of its characters.
/// </summary>
internal sealed class MisreadPage
{
    private readonly byte[] _bytes = new byte[MisreadPages.Slots];

    public MisreadPage(TextEncoding encoding)
    {
        foreach ((char character, byte value) in CharactersOf(encoding))
        {
            _bytes[MisreadPages.SlotOf(character)] = value;
        }

        _bytes[MisreadPages.NoSlot] = 0;
        NoBreakSpace = ByteOf('\u00A0');
    }

    /// <summary>The byte that is lost where no-break spaces become spaces.</summary>
    public byte NoBreakSpace { get; }

    /// <summary>
    /// The upper half of a page as Windows and browsers read it: a byte that it lacks keeps its number.
    /// </summary>
    public static List<(char Character, byte Value)> CharactersOf(TextEncoding encoding)
    {
        ReadOnlySpan<char> characters = encoding.SingleBytes;
        bool isWestern = encoding.Name == "windows-1252";
        List<(char, byte)> all = new(0xA0);
        for (int value = 0x80; value <= 0xFF; value++)
        {
            // Older editions lacked more, and a mix of Latin-1 and Windows readings leaves both kinds.
            bool wasUndefined = characters[value] is '\uFFFF' or '\u05BA' || (isWestern && value < 0xA0);
            if (characters[value] == value || (wasUndefined && !characters.Contains((char)value)))
            {
                all.Add(((char)value, (byte)value));
            }

            if (characters[value] != '\uFFFF' && characters[value] != value)
            {
                all.Add((characters[value], (byte)value));
            }
        }

        return all;
    }

    /// <summary>0 for ASCII, and for a character that the page lacks.</summary>
    public byte ByteOf(char character) => _bytes[MisreadPages.SlotOf(character)];
}
