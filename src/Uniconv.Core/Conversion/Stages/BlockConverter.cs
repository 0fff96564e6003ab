using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>
/// Takes one block through decoding, the transforms and encoding. Positions are not tracked: for the few problems that
/// are reported, the stages run again up to the place. Each thread has its own converter.
/// </summary>
/// <param name="earlier">The problems of the earlier blocks, which limit how many more places are needed.</param>
internal sealed class BlockConverter(ProblemLog earlier) : IDisposable
{
    // A block this long is cut even without a safe place, to bound memory.
    private const int LongestUncut = 96 * 1024;

    // A cut is first looked for in this many bytes at the end, to avoid decoding the whole block again.
    private const int TailLength = 256;

    private const int StartLength = 32 * 1024;

    // Every transform, and the encoder.
    private const int MostStages = 8;

    private readonly BlockDecoder _decoder = new();
    private readonly BlockDecoder _measurer = new();
    private readonly BlockEncoder _encoder = new();
    private readonly ByteBuffer?[] _stageOutputs = new ByteBuffer?[MostStages];
    private readonly ReadOnlyMemory<byte>[] _stageInputs = new ReadOnlyMemory<byte>[MostStages];
    private Block _block;
    private int _stage;

    public ProblemLog ProblemLog { get; } = new();

    public ReadOnlyMemory<byte> Text => _decoder.Text;

    public ReadOnlyMemory<byte> Output { get; private set; }

    /// <summary>How many bytes were converted. The rest must be passed again, with more input after it.</summary>
    public int Consumed => _decoder.Consumed;

    public CodecState DecoderState => _decoder.State;

    public Extent Extent { get; private set; }

    private ChangeLog Changes => field ??= new(ProblemLog, earlier);

    public void Convert(Block block, ref CodecState encoderState)
    {
        _block = block;
        if (TrySkipUtf8())
        {
            return;
        }

        Decode(int.MaxValue);
        if (block.Setup.NeedsSafeCuts && !block.IsComplete && ProblemLog.Fatal is null)
        {
            CutWhereSafe();
        }

        CodecState before = encoderState;
        bool endsHere = block.IsLast || ProblemLog.Fatal is not null;
        (ProblemKind? Kind, int At)? stop = TransformAndEncode(endsHere, ref encoderState);
        if (stop is (null, int heldFrom))
        {
            Decode(TextIndexOf(heldFrom));
            stop = TransformAndEncode(isLast: false, ref encoderState);
        }

        if (stop is ({ } kind, int at))
        {
            // Convert again up to the problem, so that the output and the counts end exactly there.
            int textIndex = TextIndexOf(at);
            Problem fatal = PlacesOf([new(kind, at)])[0];
            encoderState = before;
            Decode(textIndex);
            TransformAndEncode(isLast: true, ref encoderState);
            ProblemLog.Fatal = fatal;
        }

        Extent = _decoder.Extent;
        Array.ForEach(block.Setup.Transforms, static transform => transform.Advance());
    }

    public void Dispose()
    {
        _decoder.Dispose();
        _measurer.Dispose();
        _encoder.Dispose();
        Array.ForEach(_stageOutputs, output => output?.Dispose());
    }

    // The start of the text still goes through UTF-8, to be searched for declarations.
    private bool TrySkipUtf8()
    {
        bool isPastStart = _block.Offset > Math.Max(_block.Setup.ReviewedLength, StartLength);
        if (!_block.Setup.MaySkipUtf8 || !isPastStart || _decoder.DecodeToChars(_block) is not { } chars)
        {
            return false;
        }

        ProblemLog.Clear();
        Output = chars;
        Extent = _decoder.Extent;
        return true;
    }

    private void Decode(int limit)
    {
        ProblemLog.Clear();
        _decoder.Decode(_block, limit, ProblemLog, earlier);
    }

    private void CutWhereSafe()
    {
        int safe;
        do
        {
            safe = _block.Setup.SafeLength(Text.Span);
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
        Codec codec = _block.Setup.Decoder;
        if (!codec.IsStateless || !ProblemLog.IsEmpty || Consumed <= TailLength)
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

    // If a stage stopped early, returns the index in its input, with the problem or with null if it needs more text.
    private (ProblemKind? Kind, int At)? TransformAndEncode(bool isLast, ref CodecState encoderState)
    {
        Setup setup = _block.Setup;
        _stage = 0;
        _stageInputs[0] = Text;
        Output = default;
        WatchC1Controls();
        for (; _stage < setup.Transforms.Length; _stage++)
        {
            Changes.BeginStage();
            _stageInputs[_stage + 1] = Apply(_stageInputs[_stage], Changes, mayHold: !isLast, out var stop);
            if (stop is not null)
            {
                return stop;
            }

            ProblemLog.Places.AddRange(PlacesOf(Changes.EndStage()));
        }

        if (setup.KeepsBytes)
        {
            _stage = 0;
            ReadOnlyMemory<byte> kept = _decoder.KeptBytes(_block, isCutShort: ProblemLog.Fatal is not null);
            Output = setup.Transforms.Length == 0 ? kept : Apply(kept, null, mayHold: false, out _);
            return null;
        }

        Changes.BeginStage();
        if (_encoder.Encode(_stageInputs[_stage], setup, isLast, ref encoderState, Changes) is { } failedAt)
        {
            return (ProblemKind.Unmappable, failedAt);
        }

        ProblemLog.Places.AddRange(PlacesOf(Changes.EndStage()));
        Output = _encoder.Output;
        return null;
    }

    private ReadOnlyMemory<byte> Apply(
        ReadOnlyMemory<byte> text, IChangeObserver? observer, bool mayHold, out (ProblemKind? Kind, int At)? stop)
    {
        ByteBuffer output = _stageOutputs[_stage] ??= new ByteBuffer();
        var editor = new TextEditor(text.Span, output, observer) { MayHold = mayHold };
        _block.Setup.Transforms[_stage].Apply(text.Span, ref editor);

        stop = editor.HeldFrom is { } held ? (null, held) : null;
        stop ??= editor.RefusedAt is { } refused ? (ProblemKind.TooManyMarks, refused) : null;
        return editor.Finish() ? output.Memory : text;
    }

    private void WatchC1Controls()
    {
        ReadOnlySpan<byte> bytes = _block.Bytes.Span[..Consumed];
        if (_block.Setup.C1Controls is not { } controls || earlier.Count(ProblemKind.C1Control) > 0)
        {
            return;
        }

        int at = SingleByteKernel.IndexOfC1(bytes, controls);
        if (at >= 0 && ProblemLog.Add(ProblemKind.C1Control, earlier))
        {
            _measurer.Decode(_block with { Bytes = _block.Bytes[..at] }, int.MaxValue, null, earlier);
            (long lines, long columns) = _measurer.Extent;
            ProblemLog.Places.Add(new(ProblemKind.C1Control, lines + 1, columns + 1, _block.Offset + at)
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

    // Maps ascending indexes in the current stage's input to indexes in the decoded text.
    private void TraceToText(Span<int> indexes)
    {
        for (int stage = _stage - 1; stage >= 0; stage--)
        {
            TextEditor.Trace(_block.Setup.Transforms[stage], _stageInputs[stage].Span, indexes);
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
            places[i] = ProblemAt(marks[i], reached, rest.Offset, mayBeKept: i < ProblemLog.MostLosses);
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
