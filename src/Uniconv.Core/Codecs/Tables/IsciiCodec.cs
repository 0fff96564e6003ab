using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>
/// ISCII: one table for each Indic script, and the ATR byte to switch between them. Mode 0 is the encoding's default
/// script.
/// </summary>
internal sealed class IsciiCodec(string name) : Codec
{
    private const byte Attribute = 0xEF;
    private const byte DefaultScript = 0x40;
    private const byte RomanScript = 0x41;
    private const byte FirstScript = 0x42;

    // In the order of their ATR codes.
    private static readonly string[] Scripts = ["de", "be", "ta", "te", "as", "or", "ka", "ma", "gu", "pa"];

    private readonly TableCodec[] _codecs = Array.ConvertAll(Scripts, script => new TableCodec(Table(script)));
    private readonly CodeTable[] _tables = Array.ConvertAll(Scripts, Table);
    private readonly int _own = Array.IndexOf(Scripts, name[^2..]);

    public override bool HasLiteralLineEnds => true;

    // A change of script and a code.
    public override int MostBytesPerChar => 2 + 2;

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (source[0] != Attribute)
        {
            return _codecs[ScriptOf(state)].ReadUnit(source, isFinalBlock, ref state);
        }

        if (source.Length < 2)
        {
            return Unit.Truncated(1, isFinalBlock);
        }

        if (source[1] < DefaultScript || source[1] >= FirstScript + Scripts.Length)
        {
            return Unit.Invalid(1);
        }

        state.Mode = source[1] is DefaultScript or RomanScript ? (byte)0 : source[1];
        return Unit.Control(2);
    }

    public override ReadOnlySpan<byte> SequenceOf(int value, CodecState state) =>
        _tables[ScriptOf(state)].Sequence(value);

    public override int Finish(Span<byte> destination, ref CodecState state) => Select(_own, destination, ref state);

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        // ZWNJ and ZWJ have codes only after a virama: a second virama and a nukta. Checking the last code written
        // avoids look-ahead.
        if (codePoint is 0x200C or 0x200D && state.Pending == 0xE8)
        {
            state.Pending = 0;
            return WriteCode(codePoint == 0x200C ? 0xE8u : 0xE9u, destination);
        }

        int script = ScriptWith(codePoint, ScriptOf(state));
        if (script < 0)
        {
            return Unmappable;
        }

        // If two adjacent codes would be decoded as one, repeating the script's ATR code separates them.
        uint code = (uint)_tables[script].CodeOf(codePoint);
        byte first = (byte)(code > 0xFF ? code >> 8 : code);
        bool wouldMerge = TableCodec.WouldMerge(_tables[script], state.Pending, first);
        int size = Select(script, destination, ref state, always: wouldMerge);
        state.Pending = code;
        return size + WriteCode(code, destination[size..]);
    }

    private static CodeTable Table(string script) => CodeTable.Named($"x-iscii-{script}");

    private int ScriptOf(CodecState state) => state.Mode == 0 ? _own : state.Mode - FirstScript;

    // Tries the current script, then the default one, then all others. Returns -1 if none has the character.
    private int ScriptWith(int codePoint, int current)
    {
        foreach (int script in (ReadOnlySpan<int>)[current, _own, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9])
        {
            if (_tables[script].CodeOf(codePoint) >= 0)
            {
                return script;
            }
        }

        return -1;
    }

    private int Select(int script, Span<byte> destination, ref CodecState state, bool always = false)
    {
        if (script == ScriptOf(state) && !always)
        {
            return 0;
        }

        state.Mode = (byte)(FirstScript + script);
        return Copy([Attribute, state.Mode], destination);
    }
}
