using Uniconv.Codecs;

namespace Uniconv.Detection;

/// <summary>All that the stages of detection need to know about an input, gathered in one pass and in bounded memory.</summary>
/// <param name="candidates">The encodings that may be asked about, named once the input outgrows its excerpts.</param>
internal sealed class Survey(Func<Survey, IEnumerable<TextEncoding>> candidates) : IDisposable
{
    public const int HeadLength = 8192;

    private readonly ByteBuffer _head = new();
    private readonly Excerpts _excerpts = new();
    private readonly bool[] _seen = new bool[256];
    private Dictionary<TextEncoding, Validator>? _validators;
    private bool _hasOutgrownExcerpts;
    private bool _isSampleMarked;

    public ReadOnlySpan<byte> Head => _head.Span;

    public ReadOnlySpan<byte> Sample => _excerpts.Bytes;

    /// <summary>The lines before and after the first NUL, where UTF-16 may have been appended.</summary>
    public byte[] AroundFirstNul { get; private set; } = [];

    public Utf8Tally Utf8 { get; } = new();

    public Iso2022Escapes Escapes { get; } = new();

    public BinaryContent Controls { get; } = new();

    /// <summary>The number of bytes that were examined.</summary>
    public long Length { get; private set; }

    public bool IsComplete { get; private set; }

    /// <summary>Which byte values occur.</summary>
    public ReadOnlySpan<bool> Seen
    {
        get
        {
            Mark(_isSampleMarked ? [] : Sample);
            _isSampleMarked = true;
            return _seen;
        }
    }

    /// <summary>Takes ASCII that has been passed on already: only as context.</summary>
    public void AddPassed(ReadOnlySpan<byte> ascii)
    {
        AddToHead(ascii);
        _excerpts.AddAscii(ascii);
    }

    /// <summary>Takes over the context of a survey that has seen only passed ASCII.</summary>
    public void StartAfter(Survey passed)
    {
        AddToHead(passed.Head);
        _excerpts.AddAscii(passed.Sample);
    }

    /// <summary>Returns how many bytes were taken; the others end inside a character or escape, and must come again.</summary>
    public int Add(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        if (!isFinalBlock)
        {
            int tail = Math.Max(0, bytes.Length - Iso2022Escapes.LongestEscape + 1);
            int escape = bytes[tail..].IndexOf((byte)0x1B);
            bytes = bytes[..(escape < 0 ? Utf8Codec.WithoutOpenEnd(bytes) : tail + escape)];
        }

        (Length, IsComplete) = (Length + bytes.Length, isFinalBlock);
        _isSampleMarked = false;
        AddToHead(bytes);
        Utf8.Add(bytes);
        Escapes.Add(bytes);
        Controls.Add(bytes);
        if (Controls.HasNuls && AroundFirstNul.Length == 0)
        {
            int nul = bytes.IndexOf((byte)0);
            int start = Math.Max(0, nul - 1024);
            start += start == 0 ? 0 : bytes[start..nul].IndexOf((byte)'\n') + 1;
            AroundFirstNul = bytes[start..Math.Min(bytes.Length, nul + 2048)].ToArray();
        }

        ReadOnlySpan<byte> beyond = _excerpts.Add(bytes);
        if (!beyond.IsEmpty && Utf8.Invalid > 0)
        {
            // Clean UTF-8 needs no validators, so they may start long after the excerpts ended.
            Validate(beyond, followsSample: !_hasOutgrownExcerpts);
        }

        _hasOutgrownExcerpts |= !beyond.IsEmpty;
        return bytes.Length;
    }

    public bool IsValidIn(TextEncoding encoding)
    {
        if (encoding.SingleBytes is { IsEmpty: false } characters)
        {
            ReadOnlySpan<bool> seen = Seen;
            for (int value = 0; value < seen.Length; value++)
            {
                if (seen[value] && characters[value] == '\uFFFF')
                {
                    return false;
                }
            }

            return true;
        }

        if (!PairShapes.MayFit(encoding, Sample))
        {
            return false;
        }

        if (!encoding.Codec.IsAsciiCompatible)
        {
            return encoding.Codec.DecodeOrNull(Head, IsComplete && Length == Head.Length) is not null;
        }

        if (_validators?.GetValueOrDefault(encoding) is { } running)
        {
            return running.IsValid(IsComplete);
        }

        var validator = new Validator(encoding.Codec);
        validator.Add(Sample);
        return validator.IsValid(IsComplete && !_hasOutgrownExcerpts);
    }

    public void Dispose()
    {
        _head.Dispose();
        _excerpts.Dispose();
    }

    private void AddToHead(ReadOnlySpan<byte> bytes) => _head.Append(bytes[..Math.Min(bytes.Length, HeadLength - _head.Length)]);

    private void Mark(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            _seen[value] = true;
        }
    }

    private void Validate(ReadOnlySpan<byte> bytes, bool followsSample)
    {
        Mark(bytes);
        if (_validators is null)
        {
            _validators = [];
            foreach (TextEncoding encoding in candidates(this))
            {
                if (encoding.SingleBytes.IsEmpty && PairShapes.MayFit(encoding, Sample) && encoding.Codec.IsAsciiCompatible)
                {
                    (_validators[encoding] = new Validator(encoding.Codec)).Add(followsSample ? Sample : []);
                }
            }
        }

        foreach (Validator validator in _validators.Values)
        {
            validator.Add(bytes);
        }
    }
}
