using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>All that the judgement needs to know about an input, gathered in bounded memory.</summary>
/// <param name="options">They name the encodings, beside the usual ones, whose validity may be asked about.</param>
/// <param name="input">The input, if it can be read again. Then <see cref="Legacy"/> waits until it is needed.</param>
internal sealed class Survey(ConversionOptions options, IRereadable? input = null) : IDisposable
{
    public const int HeadLength = 8192;

    private const int SauceLength = 128;

    private readonly ByteBuffer _head = new();
    private ByteBuffer? _tail;
    private ControlTally _controls;
    private ControlTally _beforeTail;
    private WideMixture? _wide;
    private LegacySurvey? _legacy;
    private long _length;
    private bool _hasBegun;

    public ReadOnlySpan<byte> Head => _head.Span;

    /// <summary>Whether earlier bytes were passed on as ASCII, so that the answer must agree on them.</summary>
    public bool FollowsAscii { get; private set; }

    /// <summary>The encoding whose BOM the input starts with.</summary>
    public TextEncoding? Marked { get; private set; }

    /// <summary>The form of UTF-16 or UTF-32 that its start shows, by a BOM or by its look.</summary>
    public TextEncoding? Wide { get; private set; }

    /// <summary>Whether its start shows it to be data, so that the rest need not be read.</summary>
    public bool IsPlainlyData { get; private set; }

    public Utf8Tally Utf8 { get; } = new();

    public Iso2022Escapes Escapes { get; } = new();

    public LegacySurvey Legacy => _legacy ?? StartLegacy(isWhole: IsComplete);

    public WideMixture WideMixture => _wide ??= new(LineForm.Bytes);

    /// <summary>Without the SAUCE record that ends a drawing.</summary>
    public ControlTally Controls =>
        _tail is { Length: SauceLength } && _tail.Span.StartsWith("SAUCE0"u8) ? _beforeTail : _controls;

    public bool IsComplete { get; private set; }

    /// <summary>The usual EBCDIC page, if the start looks like any.</summary>
    public TextEncoding? Ebcdic =>
        Utf8.HighBytes > 0 && Candidates.LooksLikeEbcdic(Head) ? TextEncoding.Get("ibm037") : null;

    public bool HasControls => Controls is { Controls: > 0 } or { Nuls: > 0 };

    /// <summary>Whether the rest need not be read. A named encoding may make text of all but plain data.</summary>
    public bool IsSurelyBinary => IsPlainlyData
        || (input is not null && options.From is null && Marked is null
            && BinaryContent.IsSurelyBinary(_beforeTail, input.Length));

    public bool LooksLegacy => Utf8.Invalid > 0 && !HasControls;

    /// <summary>The line that the bytes so far end in, if they were counted.</summary>
    public long? LastLine => FollowsAscii || _tail is null ? null : _controls.LineFeeds + 1;

    /// <summary>Takes ASCII that has been passed on already: only as context.</summary>
    public void StartAfter(PassedAscii passed)
    {
        AddToHead(passed.Head);
        WideMixture.StartAt(passed.Place);
        Legacy.StartAfter(passed);
        FollowsAscii = passed.Place.Offset > 0;
    }

    /// <summary>For some lines that were picked from an input which agrees with ASCII.</summary>
    public void StartAmongAscii() => FollowsAscii = true;

    /// <summary>
    /// Returns how many bytes were taken; the others end inside a character or escape, and must come again. The first
    /// bytes must be all of the head that there is going to be.
    /// </summary>
    public int Add(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        int length = AddToStructure(bytes, isFinalBlock);
        AddToLegacy(bytes[..length], isFinalBlock, LastLine);
        return length;
    }

    /// <summary>The first half of <see cref="Add"/>.</summary>
    public int AddToStructure(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        bytes = isFinalBlock ? bytes : bytes[..WithoutOpenEnd(bytes)];
        IsComplete = isFinalBlock;
        AddToHead(bytes);
        bool isFirst = !_hasBegun && !FollowsAscii;
        _hasBegun = true;

        // One pass shows that most blocks have nothing for the searches of controls, escapes and NULs.
        bool isPlain = Utf8Kernel.IsPlain(bytes, out bool isAscii);
        if (isFirst && isFinalBlock && isPlain && (isAscii || Utf8.TryAddValid(bytes)))
        {
            // Most files are such, and would leave every other tally empty.
            ReadMarks();
            return bytes.Length;
        }

        if (isFirst)
        {
            Begin(bytes, isFinalBlock);
        }

        if (!IsPlainlyData && Wide is null)
        {
            Utf8.Add(isAscii ? [] : bytes);
            Escapes.Add(isPlain ? [] : bytes);
            AddToControls(bytes, isPlain);
        }

        if (!isFirst && (Wide is null || WideLines.FormOf(Wide) is not null))
        {
            WideMixture.Add(bytes, isFinalBlock, LastLine, isPlain);
        }

        return bytes.Length;
    }

    /// <summary>The second half. If it <see cref="LooksLegacy"/>, later bytes may be in the first meanwhile.</summary>
    public void AddToLegacy(ReadOnlySpan<byte> bytes, bool isFinalBlock, long? lastLine)
    {
        if (IsPlainlyData || Wide is not null)
        {
            return;
        }

        // Clean text and binary data seldom need it. Whatever looks like legacy text will, so that is not read twice.
        if (input is null || _legacy is not null || LooksLegacy)
        {
            (_legacy ?? StartLegacy(isWhole: false)).Add(bytes, isFinalBlock, Utf8, lastLine);
        }

        _length += bytes.Length;
    }

    public bool IsValidIn(TextEncoding encoding) => Legacy.IsValidIn(encoding, Head, IsComplete);

    public Sample SampleFor(bool mayBeEbcdic) =>
        new(Legacy.Lines.Lines, _head.Memory, Legacy.Alphabet(from: mayBeEbcdic ? 0 : 0x80), IsValidIn);

    public void Dispose()
    {
        _head.Dispose();
        _tail?.Dispose();
        _wide?.Dispose();
        _legacy?.Dispose();
    }

    private static int WithoutOpenEnd(ReadOnlySpan<byte> bytes)
    {
        int tail = Math.Max(0, bytes.Length - Iso2022Escapes.LongestEscape + 1);
        int escape = bytes[tail..].IndexOf((byte)0x1B);
        return escape < 0 ? Utf8Codec.WithoutOpenEnd(bytes) : tail + escape;
    }

    private void ReadMarks()
    {
        Marked = ByteOrderMarks.Find(Head, withUtf7: options.Rules.DetectsBom);
        IsPlainlyData = Marked is null && Signatures.FormatOf(Head) is not null;
    }

    private void Begin(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        ReadMarks();
        Wide = Marked is { IsWide: true } ? Marked : null;
        if (Wide is null && !IsPlainlyData)
        {
            bool mayBeWide = Marked is null
                && (ControlTally.HasControls(Head) || Utf8Codec.ValidLength(Head) < Utf8Codec.WithoutOpenEnd(Head));
            Wide = mayBeWide ? WideText.Find(Head) : null;
            IsPlainlyData = mayBeWide && Wide is null && BinaryContent.IsPlainlyData(Head);
        }

        // A few lines of bytes before much UTF-16 do not keep the whole from passing for it.
        if (Marked is not { IsWide: true } && !IsPlainlyData && Wide?.Family != "utf32")
        {
            WideMixture mixture = WideMixture;
            mixture.Add(bytes, isFinalBlock);
            mixture.JudgeRegion();
            bool beginsAsBytes = mixture is { Found: not null, FirstForm: LineForm.Bytes };
            Wide = Wide is not null && beginsAsBytes && mixture.ReadsBetterThan(Wide, Head) ? null : Wide;
        }

        if (Wide is not null)
        {
            _wide?.Dispose();
            _wide = new(WideLines.FormOf(Wide) ?? LineForm.Bytes);
            _wide.Add(WideLines.FormOf(Wide) is null ? [] : bytes, isFinalBlock);
        }
    }

    // The last bytes are also left out of a second tally, in case they turn out to be a SAUCE record.
    private void AddToControls(ReadOnlySpan<byte> bytes, bool isPlain)
    {
        _tail ??= new();
        int held = Math.Min(bytes.Length, SauceLength);
        int released = Math.Max(0, _tail.Length + held - SauceLength);
        _beforeTail.Add(_tail.Span[..released]);
        _beforeTail.Add(bytes[..^held], isPlain);
        _tail.RemoveStart(released);
        _tail.Append(bytes[^held..]);
        _controls = _beforeTail;
        _controls.Add(_tail.Span);
    }

    private LegacySurvey StartLegacy(bool isWhole)
    {
        _legacy = new(options, input);
        _legacy.CatchUp(_length, isWhole);
        return _legacy;
    }

    private void AddToHead(ReadOnlySpan<byte> bytes) =>
        _head.Append(bytes[..Math.Min(bytes.Length, HeadLength - _head.Length)]);
}
