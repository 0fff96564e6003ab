using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Turns text back into the bytes from which it was misread.</summary>
/// <param name="encoding">The wrong reading, which may be any encoding.</param>
internal sealed class Respelling(TextEncoding encoding)
{
    private readonly MisreadPage? _page =
        encoding is { SharesAscii: true, SingleBytes.IsEmpty: false } ? new(encoding) : null;

    private byte[] _bytes = [];
    private int _length;

    public TextEncoding Encoding => encoding;

    public ReadOnlySpan<byte> Bytes => _bytes.AsSpan(0, _length);

    /// <summary>False if the text has a character that this reading cannot have given.</summary>
    public bool Spell(ReadOnlySpan<char> text)
    {
        int room = _page is null ? (text.Length + 2) * Codec.LongestUnit : text.Length;
        if (_bytes.Length < room)
        {
            _bytes = new byte[2 * room];
        }

        if (_page is null)
        {
            return SpellWithCodec(text);
        }

        for (_length = 0; _length < text.Length; _length++)
        {
            char character = text[_length];
            _bytes[_length] = character < 0x80 ? (byte)character : _page.ByteOf(character);
            if (_bytes[_length] == 0 && character != 0)
            {
                return false;
            }
        }

        return true;
    }

    private bool SpellWithCodec(ReadOnlySpan<char> text)
    {
        CodecState state = default;
        byte[] utf8 = System.Text.Encoding.UTF8.GetBytes(text.ToArray());
        CodecResult result = encoding.Codec.Encode(utf8, _bytes, ref state);
        _length = result.Written + encoding.Codec.Finish(_bytes.AsSpan(result.Written), ref state);
        return result.Status == CodecStatus.Done;
    }
}
