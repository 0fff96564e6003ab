using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>
/// Takes one block through decoding, the transforms and encoding. The clean path tracks no positions: the few that
/// are reported are worked out by running the stages again up to the place. Each thread has a converter of its own.
/// </summary>
/// <param name="earlier">What the conversion has found so far, which says whether more places are wanted.</param>
internal sealed class BlockConverter(Findings earlier) : IDisposable
{
    // With this much text and still no safe place to cut, memory matters more.
    private const int LongestUncut = 96 * 1024;

    // The end of a block in which a cut is looked for without decoding all of it again.
    private const int TailLength = 256;

    // Every transform, and the encoder.
    private const int MostStages = 8;

    private readonly BlockDecoder _decoder = new();
    private readonly BlockDecoder _measurer = new();
    private readonly BlockEncoder _encoder = new();
    private readonly ByteBuffer?[] _stageOutputs = new ByteBuffer?[MostStages];
    private readonly ReadOnlyMemory<byte>[] _stageInputs = new ReadOnlyMemory<byte>[MostStages];
    private Block _block;
    private int _stage;

    public Findings Findings { get; } = new();

    public ReadOnlyMemory<byte> Text => _decoder.Text;

    public ReadOnlyMemory<byte> Output { get; private set; }

    /// <summary>The rest of the block must be offered again, with more after it.</summary>
    public int Consumed => _decoder.Consumed;

    public CodecState DecoderState => _decoder.State;

    public Extent Extent { get; private set; }

    private ChangeLog Changes => field ??= new(Findings, earlier);

    public void Convert(Block block, ref CodecState encoderState)
    {
        _block = block;
        if (TrySkipUtf8())
        {
            return;
        }

        Decode(int.MaxValue);
        if (block.Plan.NeedsSafeCuts && !block.IsComplete && Findings.Fatal is null)
        {
            CutWhereSafe();
        }

        CodecState before = encoderState;
        bool endsHere = block.IsLast || Findings.Fatal is not null;
        (ProblemKind? Kind, int At)? stop = TransformAndEncode(endsHere, ref encoderState);
        if (stop is (null, int heldFrom))
        {
            Decode(TextIndexOf(heldFrom));
            stop = TransformAndEncode(isLast: false, ref encoderState);
        }

        if (stop is ({ } kind, int at))
        {
            // Once more up to the cause, so that the output and the counts end exactly there.
            int textIndex = TextIndexOf(at);
            Problem fatal = PlacesOf([new(kind, at)])[0];
            encoderState = before;
            Decode(textIndex);
            TransformAndEncode(isLast: true, ref encoderState);
            Findings.Fatal = fatal;
        }

        Extent = _decoder.Extent;
        Array.ForEach(block.Plan.Transforms, static transform => transform.Advance());
    }

    public void Dispose()
    {
        _decoder.Dispose();
        _measurer.Dispose();
        _encoder.Dispose();
        Array.ForEach(_stageOutputs, output => output?.Dispose());
    }

    // The start of the text is wanted as UTF-8, for its declarations.
    private bool TrySkipUtf8()
    {
        bool isPastStart = _block.Offset > 4 * Declarations.Reach;
        if (!_block.Plan.MaySkipUtf8 || !isPastStart || _decoder.DecodeToChars(_block) is not { } chars)
        {
            return false;
        }

        Findings.Clear();
        Output = chars;
        Extent = _decoder.Extent;
        return true;
    }

    private void Decode(int limit)
    {
        Findings.Clear();
        _decoder.Decode(_block, limit, Findings, earlier);
    }

    private void CutWhereSafe()
    {
        int safe;
        do
        {
            safe = _block.Plan.SafeLength(Text.Span, _block.IsFirst);
            if (safe == Text.Length || (safe == 0 && _block.Bytes.Length >= LongestUncut))
            {
                return;
            }

            if (!TryCutInTail(safe))
            {
                Decode(safe);
            }
        }
        while (Text.Length < safe); // The cut fell among characters that come from one code.
    }

    private bool TryCutInTail(int length)
    {
        Codec codec = _block.Plan.Decoder;
        if (!codec.IsStateless || !Findings.IsEmpty || Consumed <= TailLength)
        {
            return false;
        }

        int start = codec.IndependentLength(_block.Bytes.Span[..(Consumed - TailLength)]);
        Block tail = _block with { Bytes = _block.Bytes[start..] };
        _measurer.Decode(tail, int.MaxValue, null, earlier);
        int textStart = Text.Length - _measurer.Text.Length;
        if (length < textStart)
        {
            return false;
        }

        _measurer.Decode(tail, length - textStart, null, earlier);
        _decoder.Shorten(start + _measurer.Consumed, textStart + _measurer.Text.Length);
        return true;
    }

    // Says where in the current stage's input it stopped: for a problem, or with no kind to wait for more text.
    private (ProblemKind? Kind, int At)? TransformAndEncode(bool isLast, ref CodecState encoderState)
    {
        Plan plan = _block.Plan;
        _stage = 0;
        _stageInputs[0] = Text;
        Output = default;
        WatchC1Controls();
        for (; _stage < plan.Transforms.Length; _stage++)
        {
            Changes.BeginStage();
            _stageInputs[_stage + 1] = Apply(_stageInputs[_stage], Changes, mayHold: !isLast, out var stop);
            if (stop is not null)
            {
                return stop;
            }

            Findings.Places.AddRange(PlacesOf(Changes.EndStage()));
        }

        if (plan.KeepsBytes)
        {
            _stage = 0;
            ReadOnlyMemory<byte> kept = _decoder.KeptBytes(_block, isCutShort: Findings.Fatal is not null);
            Output = plan.Transforms.Length == 0 ? kept : Apply(kept, null, mayHold: false, out _);
            return null;
        }

        Changes.BeginStage();
        if (_encoder.Encode(_stageInputs[_stage], plan, isLast, ref encoderState, Changes) is { } failedAt)
        {
            return (ProblemKind.Unmappable, failedAt);
        }

        Findings.Places.AddRange(PlacesOf(Changes.EndStage()));
        Output = _encoder.Output;
        return null;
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

    private int TextIndexOf(int index)
    {
        TraceToText(new Span<int>(ref index));
        return index;
    }

    // The indexes rise, and are those of the current stage's input.
    private void TraceToText(Span<int> indexes)
    {
        for (int stage = _stage - 1; stage >= 0; stage--)
        {
            if (Applies(stage))
            {
                TextEditor.Trace(_block.Plan.Transforms[stage], _stageInputs[stage].Span, indexes);
            }
        }
    }

    // Each place is measured from the one before, so that any number of them take one pass.
    private Problem[] PlacesOf(ReadOnlySpan<Mark> marks)
    {
        if (marks.IsEmpty)
        {
            return [];
        }

        int[] textIndexes = new int[marks.Length];
        for (int i = 0; i < marks.Length; i++)
        {
            textIndexes[i] = marks[i].Index;
        }

        TraceToText(textIndexes);
        var places = new Problem[marks.Length];
        Block rest = _block;
        Extent reached = default;
        int textLength = 0;
        for (int i = 0; i < marks.Length; i++)
        {
            _measurer.Decode(rest, textIndexes[i] - textLength, null, earlier);
            textLength += _measurer.Text.Length;
            reached = reached.Then(_measurer.Extent);
            int used = _measurer.Consumed;
            rest = rest with { Bytes = rest.Bytes[used..], Offset = rest.Offset + used, State = _measurer.State };
            places[i] = ProblemAt(marks[i], reached, rest.Offset, mayBeKept: i < Findings.MostLosses);
        }

        return places;
    }

    private Problem ProblemAt(Mark mark, Extent reached, long offset, bool mayBeKept)
    {
        ReadOnlySpan<byte> input = _stageInputs[_stage].Span;
        bool isOfCharacter = mark.Kind is ProblemKind.Unmappable or ProblemKind.Stripped;
        return new(mark.Kind, reached.Lines + 1, reached.Columns + 1, offset)
        {
            CodePoint = isOfCharacter ? Utf8Text.Read(input, mark.Index, out _) : 0,
            Surroundings = mayBeKept ? BlockDecoder.Surroundings(input, mark.Index, reach: 64) : [],
        };
    }
}
