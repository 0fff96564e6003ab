using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>
/// Finds binary data past the start of a stream. Whether some controls make an input binary depends on all of it, so
/// the stream is surveyed as a file is, and judged at its end.
/// </summary>
internal sealed class LateBinary(ConversionOptions options) : IDisposable
{
    private readonly Survey _survey = new(options);
    private readonly ByteBuffer _held = new();

    /// <summary>Takes the next bytes. After the last, returns the judgement if the input is binary.</summary>
    public DetectionResult? Add(ReadOnlySpan<byte> bytes, bool isLast)
    {
        _held.Append(bytes);
        if (isLast || _held.Length >= 2 * Survey.HeadLength)
        {
            _held.RemoveStart(_survey.Add(_held.Span, isLast));
        }

        return isLast && Judge.Of(_survey, options) is { Encoding: null } binary ? binary : null;
    }

    public void Dispose()
    {
        _survey.Dispose();
        _held.Dispose();
    }
}
