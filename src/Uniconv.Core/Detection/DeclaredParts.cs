using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>Tells the parts of an input in which each declaration holds up to the next.</summary>
internal sealed class DeclaredParts : IDisposable
{
    // An input with more is still known to be mixed, but cannot be read.
    private const int MostParts = 4096;
    private const int MostEncodings = 32;

    // Only parts that are not ASCII count, and neighbours in one encoding are one.
    private readonly List<Part> _parts = [];
    private readonly List<(TextEncoding? Declared, LineSampler Text)> _samples = [];
    private TextEncoding? _current;
    private TextEncoding? _previous;
    private long _start;
    private bool _isAbandoned;

    public void Begin(Declaration declaration, long offset)
    {
        if (declaration.Restores)
        {
            _current = _previous;
        }
        else
        {
            _previous = _current;
            _current = declaration.IsVague ? null : declaration.Encoding;
        }

        _start = offset;
    }

    /// <summary>Adds a range of the search's piece to the current part.</summary>
    public void Add(DeclarationSearch search, Range range)
    {
        ReadOnlySpan<byte> bytes = search.Piece[range];
        if (_isAbandoned || bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is not (>= 0 and int high))
        {
            return;
        }

        if (_current is not null && _parts.Count < MostParts && (_parts is [] || _parts[^1].Encoding != _current))
        {
            _parts.Add(new(_start, _current, search.PlaceOf(range.Start.Value + high)));
        }

        if (_samples.Count < MostEncodings && !_samples.Exists(sample => sample.Declared == _current))
        {
            _samples.Add((_current, new()));
        }

        _samples.Find(sample => sample.Declared == _current).Text?.Add(bytes, isFinalBlock: true);
    }

    public void Abandon() => _isAbandoned = true;

    /// <summary>For an input that has been ASCII so far.</summary>
    public DeclaredParts CopyForMoreText() => new() { _current = _current, _previous = _previous, _start = _start };

    /// <summary>Whether a declaration is only for parts that are ASCII.</summary>
    public bool LeavesUnused(Declaration declaration) =>
        declaration.Format.HasParts && !_parts.Exists(part => part.Encoding == declaration.Encoding);

    /// <summary>The reading as it is if it suits all declared parts, or else as mixed.</summary>
    public DetectionResult Weigh(DetectionResult reading, ConversionOptions options)
    {
        if (_isAbandoned || _parts.Count < 2 || reading is not { HasPlainLineEnds: true, HasBom: false })
        {
            return reading;
        }

        bool suitsAll = true;
        bool areAllAsDeclared = _parts.Count < MostParts && _samples.Count < MostEncodings;
        foreach ((TextEncoding? declared, LineSampler text) in _samples)
        {
            var ranking = new Ranking(Sample.Of(text.Lines), options.Language, TextModel.Fitted);
            bool isAsDeclared = declared is not null && MayBeIn(declared, text, ranking);
            areAllAsDeclared &= isAsDeclared;
            suitsAll &= isAsDeclared
                ? ranking.Sample.ReadsAlike(declared!, reading.Encoding!)
                : MayBeIn(reading.Encoding!, text, ranking);
        }

        if (suitsAll || (reading.IsMixed && !areAllAsDeclared))
        {
            return reading;
        }

        Mixture mixture = MixtureAt(1) with { Declared = areAllAsDeclared ? [.. _parts] : null };
        bool isChosen = reading.Evidence == Evidence.User
            || (reading.Evidence == Evidence.Fallback && !options.Rules.PassesOverContradicted);
        return (isChosen && !options.Repair ? reading.Against(null) : mixture.Parts!.Value.First).With(mixture);
    }

    /// <summary>The first part that a stream's reading has missed, because it began past the look-ahead.</summary>
    public Mixture? FirstMisread(DetectionResult reading, ConversionOptions options)
    {
        int known = reading.Mixture?.Declared?.Length ?? 1;
        bool isMisread = _parts.Count > known && (reading.IsReadInParts || Weigh(reading, options).IsMixed);
        return isMisread ? MixtureAt(known) : null;
    }

    public void Dispose() => _samples.ForEach(sample => sample.Text.Dispose());

    private Mixture MixtureAt(int index) => new(MixtureKind.TwoLegacyEncodings, _parts[index].FirstUse)
    {
        Parts = (new(_parts[index - 1].Encoding, Evidence.Declared), new(_parts[index].Encoding, Evidence.Declared)),
    };

    private static bool MayBeIn(TextEncoding encoding, LineSampler text, Ranking ranking)
    {
        bool IsValid(KeptLine line) =>
            line.IsContinuation || encoding.Codec.DecodeOrNull(line.Bytes, isFinalBlock: false) is not null;
        if (!encoding.Codec.SplitsAtAscii || !ranking.Sample.Lines.All(IsValid))
        {
            return false;
        }

        return encoding == TextEncoding.Utf8
            || (!ranking.Contradicts(encoding) && MixedText.FindUtf8(text, encoding) is null);
    }
}
