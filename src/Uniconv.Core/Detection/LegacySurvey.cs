using Uniconv.Codecs;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>The part of a <see cref="Survey"/> that only a legacy reading needs. It takes most of the work.</summary>
/// <param name="options">They name the encodings, beside the usual ones, whose validity may be asked about.</param>
/// <param name="input">The input, if it can be read again.</param>
internal sealed class LegacySurvey(ConversionOptions options, IRereadable? input) : IDisposable
{
    private readonly Excerpts _excerpts = new();
    private readonly Validity _validity = new(input, options.MaxThreads);
    private long _length;

    /// <summary>The first stretches that are not ASCII.</summary>
    public ReadOnlySpan<byte> Excerpts => _excerpts.WholeWords;

    public LineSampler Lines { get; } = new();

    public DeclaredEvidence Declared { get; } = new();

    /// <inheritdoc cref="Survey.StartAfter"/>
    public void StartAfter(PassedAscii passed)
    {
        _excerpts.AddAscii(passed.Head);
        _excerpts.AddAscii(passed.End);
        Lines.StartAt(passed.Place);
        Declared.StartAfter(passed.Declared);
    }

    /// <summary>Reads the start of the input again, which the survey has seen without this part.</summary>
    public void CatchUp(long length, bool isWhole)
    {
        var utf8 = new Utf8Tally();
        input?.Read(0, length, (bytes, isLast) =>
        {
            bytes = isLast ? bytes : bytes[..Utf8Codec.WithoutOpenEnd(bytes)];
            utf8.Add(utf8.Invalid == 0 ? bytes : []);
            Add(bytes, isLast && isWhole, utf8, lastLine: null);
            return bytes.Length;
        });
    }

    /// <param name="bytes">The next bytes.</param>
    /// <param name="isFinalBlock">Whether nothing follows them.</param>
    /// <param name="utf8">The tally of the input with them, at least up to its first invalid sequence.</param>
    /// <param name="lastLine">The line that they end in, if the caller has counted already.</param>
    public void Add(ReadOnlySpan<byte> bytes, bool isFinalBlock, Utf8Tally utf8, long? lastLine)
    {
        _length += bytes.Length;

        // A few characters of a legacy encoding may be valid UTF-8 by chance.
        bool mayBeLegacy = utf8.Invalid > 0 || (options.From is { IsUnicode: false } && utf8.MayBeChance);
        if (mayBeLegacy || !isFinalBlock)
        {
            ReadOnlySpan<byte> beyond = _excerpts.Add(bytes);
            Lines.Add(bytes, isFinalBlock, lastLine);
            AddToDeclared(bytes, isFinalBlock, mayBeLegacy, utf8);
            _validity.Add(beyond, _length, _excerpts.Bytes, utf8.Invalid > 0 ? AskedAbout : null);
        }
        else
        {
            AddToDeclared(bytes, isFinalBlock, mayBeLegacy, utf8);
        }
    }

    public bool IsValidIn(TextEncoding encoding, ReadOnlySpan<byte> head, bool isComplete) =>
        _validity.Holds(encoding, _excerpts.Bytes, head, isComplete);

    /// <summary>The values of the input's bytes, from a least one on.</summary>
    public byte[] Alphabet(int from) => _validity.Alphabet(_excerpts.Bytes, from);

    public void Dispose()
    {
        _excerpts.Dispose();
        Declared.Dispose();
        Lines.Dispose();
    }

    // Declarations are not searched for in a file that turns out to be clean, unless an edit depends on them.
    private void AddToDeclared(ReadOnlySpan<byte> bytes, bool isFinalBlock, bool mayBeLegacy, Utf8Tally utf8)
    {
        bool isAscii = utf8.HighBytes == 0;
        bool isNeeded = mayBeLegacy || (isAscii && options.DependsOnDeclaration);
        if (isNeeded || (isAscii && !isFinalBlock))
        {
            Declared.Add(bytes, isFinalBlock, Lines.Line, isNeeded);
        }
        else if (!isFinalBlock)
        {
            Declared.PassOver(bytes);
        }
    }

    private IEnumerable<TextEncoding> AskedAbout() =>
        options.Fallbacks
            .Concat(Candidates.All.Select(candidate => candidate.Encoding))
            .Concat(Declared.Found.Select(declaration => declaration.Encoding).OfType<TextEncoding>())
            .Concat(options.Rules.Locale is { } locale ? [locale] : []);
}
