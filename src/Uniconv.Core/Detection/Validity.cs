using System.Buffers;

namespace Uniconv.Detection;

/// <summary>Which encodings an input is valid in: from its excerpts, and from all that came after them.</summary>
/// <param name="input">If it can be read again, an encoding is tried only when it is asked about.</param>
/// <param name="threads">How many may share that work.</param>
internal sealed class Validity(IRereadable? input, int threads)
{
    private Dictionary<TextEncoding, Validator>? _running;
    private Dictionary<TextEncoding, bool>? _answers;
    private byte[]? _alphabet;
    private SearchValues<byte>? _seenValues;
    private bool _hasOutgrownExcerpts;

    // The part of the input after the excerpts that has to be valid too.
    private (long Start, long End, bool FollowsExcerpts)? _rest;

    private bool[] Seen => field ??= new bool[256];

    /// <param name="beyond">Bytes for which the excerpts had no room.</param>
    /// <param name="end">The offset at which they end.</param>
    /// <param name="excerpts">The excerpts.</param>
    /// <param name="askedAbout">The encodings to follow; null as long as the input is clean UTF-8.</param>
    public void Add(
        ReadOnlySpan<byte> beyond, long end, ReadOnlySpan<byte> excerpts, Func<IEnumerable<TextEncoding>>? askedAbout)
    {
        _alphabet = null;
        _answers = null;
        if (!beyond.IsEmpty && askedAbout is not null)
        {
            MarkNew(beyond);
            _rest = (_rest?.Start ?? end - beyond.Length, end, _rest?.FollowsExcerpts ?? !_hasOutgrownExcerpts);
            foreach (Validator validator in (_running ??= Start(input is null ? askedAbout() : [], excerpts)).Values)
            {
                validator.Add(beyond);
            }
        }

        _hasOutgrownExcerpts |= !beyond.IsEmpty;
    }

    public byte[] Alphabet(ReadOnlySpan<byte> excerpts, int from)
    {
        if (_alphabet is null)
        {
            Mark(excerpts);
            _alphabet = SeenValues();
        }

        return _alphabet.AsSpan().IndexOfAnyInRange((byte)from, byte.MaxValue) is >= 0 and int first
            ? _alphabet[first..]
            : [];
    }

    public bool Holds(TextEncoding encoding, ReadOnlySpan<byte> excerpts, ReadOnlySpan<byte> head, bool isComplete)
    {
        if (encoding.SingleBytes is { IsEmpty: false } characters)
        {
            return !HasUndefined(characters, excerpts);
        }

        _answers ??= [];
        if (!_answers.TryGetValue(encoding, out bool isValid))
        {
            isValid = PairShapes.MayFit(encoding, excerpts) && Decodes(encoding, excerpts, head, isComplete);
            _answers[encoding] = isValid;
        }

        return isValid;
    }

    private bool HasUndefined(ReadOnlySpan<char> characters, ReadOnlySpan<byte> excerpts)
    {
        _ = Alphabet(excerpts, from: byte.MaxValue);
        for (int value = 0; characters[value..].IndexOf('\uFFFF') is >= 0 and int skipped; value++)
        {
            value += skipped;
            if (Seen[value])
            {
                return true;
            }
        }

        return false;
    }

    private bool Decodes(TextEncoding encoding, ReadOnlySpan<byte> excerpts, ReadOnlySpan<byte> head, bool isComplete)
    {
        if (!encoding.Codec.IsAsciiCompatible)
        {
            return encoding.Codec.DecodeOrNull(head, isComplete && head.Length < Survey.HeadLength) is not null;
        }

        if (_running?.GetValueOrDefault(encoding) is { } running)
        {
            return running.IsValid(isComplete);
        }

        var validator = new Validator(encoding.Codec);
        if (input is not null && _rest is var (start, end, followsExcerpts))
        {
            validator.Add(followsExcerpts ? excerpts : []);
            return validator.IsValidWith(input, start, end, isComplete, threads);
        }

        validator.Add(excerpts);
        return validator.IsValid(isComplete && !_hasOutgrownExcerpts);
    }

    private Dictionary<TextEncoding, Validator> Start(IEnumerable<TextEncoding> encodings, ReadOnlySpan<byte> excerpts)
    {
        Dictionary<TextEncoding, Validator> validators = [];
        foreach (TextEncoding encoding in encodings)
        {
            bool mayFit = encoding.SingleBytes.IsEmpty && PairShapes.MayFit(encoding, excerpts);
            if (mayFit && encoding.Codec.IsAsciiCompatible)
            {
                validators[encoding] = new Validator(encoding.Codec);
                validators[encoding].Add(_hasOutgrownExcerpts ? [] : excerpts);
            }
        }

        return validators;
    }

    private byte[] SeenValues()
    {
        Span<byte> values = stackalloc byte[Seen.Length + 1];
        int count = 0;
        for (int value = 0; value < Seen.Length; value++)
        {
            values[count] = (byte)value;
            count += Seen[value] ? 1 : 0;
        }

        return values[..count].ToArray();
    }

    // A long input soon has few new values, and a vector search passes over the rest.
    private void MarkNew(ReadOnlySpan<byte> bytes)
    {
        const int Stretch = 8192;
        while ((_seenValues is null ? 0 : bytes.IndexOfAnyExcept(_seenValues)) is >= 0 and int first)
        {
            int end = Math.Min(bytes.Length, first + Stretch);
            Mark(bytes[first..end]);
            _seenValues = SearchValues.Create(SeenValues());
            bytes = bytes[end..];
        }
    }

    private void Mark(ReadOnlySpan<byte> bytes)
    {
        Span<bool> seen = Seen.AsSpan(0, 256);
        foreach (byte value in bytes)
        {
            seen[value] = true;
        }
    }
}
