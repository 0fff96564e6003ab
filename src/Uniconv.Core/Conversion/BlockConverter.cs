using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>
/// Takes one block through decoding, the transforms and encoding. The clean path tracks no positions: the few that
/// are reported are worked out by running the stages again up to the place. Each thread has a converter of its own.
/// </summary>
/// <param name="earlier">What the conversion has found so far, which says whether more places are wanted.</param>
internal sealed class BlockConverter(Findings earlier) : IChangeObserver, IDisposable
{
    // With this much text and still no safe place to cut, memory matters more.
    private const int LongestUncut = 96 * 1024;
    private const int MostStages = 6;

    private readonly BlockDecoder _decoder = new();
    private readonly BlockDecoder _measurer = new();
    private readonly BlockEncoder _encoder = new();
    private readonly ByteBuffer?[] _stageOutputs = new ByteBuffer?[MostStages];
    private readonly ReadOnlyMemory<byte>[] _stageInputs = new ReadOnlyMemory<byte>[MostStages];
    private Block _block;
    private int _stage;
    private int _stageLosses;

    public Findings Findings { get; } = new();

    public ReadOnlyMemory<byte> Text => _decoder.Text;

    public ReadOnlyMemory<byte> Output { get; private set; }

    /// <summary>The rest of the block must be offered again, with more after it.</summary>
    public int Consumed => _decoder.Consumed;

    public CodecState DecoderState => _decoder.State;

    public Extent Extent { get; private set; }

    public void Convert(Block block, ref CodecState encoderState)
    {
        _block = block;
        Decode(int.MaxValue);
        if (block.Plan.NeedsSafeCuts && !block.IsComplete && Findings.Fatal is null)
        {
            int safe = block.Plan.SafeLength(Text.Span, block.IsFirst);
            if (safe < Text.Length && (safe > 0 || block.Bytes.Length < LongestUncut))
            {
                Decode(safe);
            }
        }

        CodecState before = encoderState;
        (ProblemKind? Kind, int At)? stop = TransformAndEncode(block.IsLast || Findings.Fatal is not null, ref encoderState);
        if (stop is (null, int heldFrom))
        {
            Decode(TextIndexOf(heldFrom));
            stop = TransformAndEncode(isLast: false, ref encoderState);
        }

        if (stop is ({ } kind, int at))
        {
            // Once more up to the cause, so that the output and the counts end exactly there.
            Problem fatal = PlaceOf(kind, at, out int textIndex);
            encoderState = before;
            Decode(textIndex);
            TransformAndEncode(isLast: true, ref encoderState);
            Findings.Fatal = fatal;
        }

        Extent = _decoder.Extent;
        Array.ForEach(block.Plan.Transforms, static transform => transform.Advance());
    }

    public void Changed(ProblemKind kind, int start)
    {
        // Two stages can find unmappable characters, and the first ten may be those of either.
        bool isWanted = Findings.Add(kind, earlier);
        if (kind == ProblemKind.Unmappable ? earlier.Count(kind) + _stageLosses++ < Findings.MostLosses : isWanted)
        {
            Findings.Places.Add(PlaceOf(kind, start, out _));
        }
    }

    public void Dispose()
    {
        _decoder.Dispose();
        _measurer.Dispose();
        _encoder.Dispose();
        Array.ForEach(_stageOutputs, output => output?.Dispose());
    }

    private void Decode(int limit)
    {
        Findings.Clear();
        _decoder.Decode(_block, limit, Findings, earlier);
    }

    // Says where in the current stage's input it stopped: for a problem, or with no kind to wait for more text.
    private (ProblemKind? Kind, int At)? TransformAndEncode(bool isLast, ref CodecState encoderState)
    {
        Plan plan = _block.Plan;
        _stage = 0;
        _stageLosses = 0;
        _stageInputs[0] = Text;
        Output = default;
        WatchC1Controls();
        for (; _stage < plan.Transforms.Length; _stage++, _stageLosses = 0)
        {
            _stageInputs[_stage + 1] = Apply(_stageInputs[_stage], this, mayHold: !isLast, out var stop);
            if (stop is not null)
            {
                return stop;
            }
        }

        if (plan.KeepsBytes)
        {
            _stage = 0;
            ReadOnlyMemory<byte> kept = _decoder.KeptBytes(_block, isCutShort: Findings.Fatal is not null);
            Output = plan.Transforms.Length == 0 ? kept : Apply(kept, null, mayHold: false, out _);
            return null;
        }

        int? failedAt = _encoder.Encode(_stageInputs[_stage], plan, isLast, ref encoderState, this);
        Output = failedAt is null ? _encoder.Output : default;
        return failedAt is { } index ? (ProblemKind.Unmappable, index) : null;
    }

    private ReadOnlyMemory<byte> Apply(
        ReadOnlyMemory<byte> text, IChangeObserver? observer, bool mayHold, out (ProblemKind? Kind, int At)? stop)
    {
        ByteBuffer output = _stageOutputs[_stage] ??= new ByteBuffer();
        var editor = new TextEditor(text.Span, output, observer) { MayHold = mayHold };
        if (Applies(_stage))
        {
            _block.Plan.Transforms[_stage].Apply(text.Span, ref editor);
        }

        stop = editor.HeldFrom is { } held ? (null, held) : null;
        stop ??= editor.RefusedAt is { } refused ? (ProblemKind.TooManyMarks, refused) : null;
        return editor.Finish() ? output.Memory : text;
    }

    private bool Applies(int stage) => _block.IsFirst || !_block.Plan.Transforms[stage].IsForHead;

    private void WatchC1Controls()
    {
        ReadOnlySpan<byte> bytes = _block.Bytes.Span[..Consumed];
        if (_block.Plan.C1Controls is not { } controls || earlier.Count(ProblemKind.C1Control) > 0)
        {
            return;
        }

        int at = SingleByteKernel.IndexOfC1(bytes, controls);
        if (at >= 0 && Findings.Add(ProblemKind.C1Control, earlier))
        {
            _measurer.Decode(_block with { Bytes = _block.Bytes[..at] }, int.MaxValue, null, earlier);
            (long lines, long columns) = _measurer.Extent;
            Findings.Places.Add(new(ProblemKind.C1Control, lines + 1, columns + 1, _block.Offset + at)
            {
                CodePoint = bytes[at],
                Surroundings = BlockDecoder.Surroundings(bytes, at),
            });
        }
    }

    // The index is one of the current stage's input.
    private int TextIndexOf(int index)
    {
        int textIndex = index;
        for (int stage = _stage - 1; stage >= 0; stage--)
        {
            if (Applies(stage))
            {
                textIndex = TextEditor.Trace(_block.Plan.Transforms[stage], _stageInputs[stage].Span, textIndex);
            }
        }

        return textIndex;
    }

    private Problem PlaceOf(ProblemKind kind, int index, out int textIndex)
    {
        ReadOnlySpan<byte> input = _stageInputs[_stage].Span;
        textIndex = TextIndexOf(index);
        _measurer.Decode(_block, textIndex, null, earlier);
        (long lines, long columns) = _measurer.Extent;
        return new(kind, lines + 1, columns + 1, _block.Offset + _measurer.Consumed)
        {
            CodePoint = kind == ProblemKind.Unmappable ? Utf8Text.Read(input, index, out _) : 0,
            Surroundings = BlockDecoder.Surroundings(input, index, reach: 64),
        };
    }
}
