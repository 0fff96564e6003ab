using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Takes converted blocks in input order: writes them after the BOM, and gives their findings a place in the whole.</summary>
internal sealed class BlockSink(
    Stream output, ConversionOptions options, ConversionReport report, IConversionListener? listener) : IDisposable
{
    private readonly ByteBuffer _head = new();
    private byte[] _bom = [];
    private Plan? _plan;
    private Extent _position;
    private bool _isAllAscii = true;

    /// <summary>Prepares the BOM, which in UTF-7 shares its bits with the text after it.</summary>
    public void Open(ref CodecState encoderState)
    {
        if (options.WriteBom)
        {
            Span<byte> bom = stackalloc byte[Codec.LongestUnit];
            _bom = bom[..options.To.Codec.Encode("\uFEFF"u8, bom, ref encoderState).Written].ToArray();
        }
    }

    public void Commit(Block block, BlockConverter converted)
    {
        if (block.Plan != _plan)
        {
            _plan = block.Plan;
            report.Input = block.Plan.Input;
            listener?.Identified(block.Plan.Input);
        }

        report.LegacyPart = block.Plan.LegacyPart?.Used;

        report.Findings.Append(converted.Findings, _position, listener);
        _position = _position.Then(converted.Extent);
        ReadOnlySpan<byte> text = converted.Text.Span;
        _head.Append(text[..Math.Min(text.Length, Declarations.Reach - _head.Length)]);
        _isAllAscii = _isAllAscii && (block.IsAscii || Ascii.IsValid(text));

        Write(block, converted);
        if (converted.Findings.Fatal is null)
        {
            KeepWatch(block, converted.Consumed);
        }
    }

    /// <summary>Notes what the new encoding does to the start of the text.</summary>
    public void Close()
    {
        bool addsUtf8Bom = options.WriteBom && options.To == TextEncoding.Utf8 && !report.Input.HasBom;
        report.PutsBomBeforeShebang = addsUtf8Bom && _head.Span.StartsWith("#!"u8);
        if (options.UpdateDeclaration || options.IsLiteral || report.Input.Encoding == options.To.AsWritten)
        {
            return;
        }

        bool staysAscii = _isAllAscii && !options.WriteBom && options.To.SharesAscii;
        foreach (Declaration declaration in Declarations.Find(_head.Span))
        {
            bool readsAlike = staysAscii && declaration.Encoding is { SharesAscii: true };
            if (!readsAlike && !DeclarationTransform.IsTrue(declaration, options.To))
            {
                report.StaleDeclaration ??= declaration.Name;
            }
        }
    }

    public void Dispose() => _head.Dispose();

    private void KeepWatch(Block block, int length)
    {
        bool isDoubted = report.Input.Mixture is { At: not null } || report.Input.Contradiction is not null;
        if (isDoubted || block.Plan.Watch?.Add(block.Bytes.Span[..length], block.IsLast, report.Input) is not { } doubted)
        {
            return;
        }

        if (options.ReasonToRefuse(doubted) is { } reason)
        {
            throw new InputRefused(reason, doubted);
        }

        report.Input = doubted;
        listener?.Doubted(doubted);
    }

    private void Write(Block block, BlockConverter converted)
    {
        // Empty input gives empty output, but a file that is only a BOM is not empty.
        bool hasInput = options.IsLiteral ? !converted.Text.IsEmpty : block.Offset + converted.Consumed > 0;
        if (!hasInput && !report.HasOutput)
        {
            return;
        }

        if (!report.HasOutput && _bom.Length > 0)
        {
            output.Write(_bom);
        }

        report.HasOutput = true;
        if (!converted.Output.IsEmpty)
        {
            output.Write(converted.Output.Span);
        }
    }
}
