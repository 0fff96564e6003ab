using System.Text;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>How a designated ISO-2022 character set is invoked.</summary>
internal enum Invocation
{
    Direct,
    ShiftOut,
    SingleShift,
}

/// <summary>An ISO-2022 character set, defined as the codes of an EUC table that have a given prefix.</summary>
internal sealed class Iso2022Set(
    string escape,
    string table,
    int width,
    uint prefix = 0,
    Invocation invocation = Invocation.Direct,
    bool isHighHalf = true)
{
    public byte[] Escape { get; } = escape.Length == 0 ? [] : Encoding.ASCII.GetBytes("\e" + escape);

    public int Width => width;

    public Invocation Invocation => invocation;

    /// <summary>Characters of the table that are not written in this set.</summary>
    public int[] Lacks { get; init; } = [];

    /// <summary>A table with vendor extensions, used to decode the codes that the standard leaves unassigned.</summary>
    public string? Extension { get; init; }

    public CodeTable Table => field ??= CodeTable.Named(table);

    private CodeTable Extended => field ??= CodeTable.Named(Extension!);

    // The bits that turn one of this set's 7-bit codes into the EUC table's code.
    private uint TableBits => (prefix << (8 * width)) | (isHighHalf ? HighBits : 0);

    private uint HighBits => width == 1 ? 0x80u : 0x8080u;

    public int ValueOf(uint code)
    {
        int value = Table.ValueOf(TableBits | code);
        return value == CodeTable.Missing && Extension is not null ? Extended.ValueOf(TableBits | code) : value;
    }

    public long CodeOf(ReadOnlySpan<byte> text, int codePoint, ref int length) =>
        OwnCode(codePoint, Table.CodeOf(text, codePoint, ref length));

    /// <summary>Converts a code of the EUC table to this set's, or to <see cref="CodeTable.Missing"/>.</summary>
    public long OwnCode(int codePoint, long code)
    {
        long own = code ^ TableBits;
        long firstByte = own >> (8 * (width - 1));
        bool isInSet = code >= 0 && firstByte is >= 0x20 and < 0x80 && (own & 0x80) == 0;
        return isInSet && !Lacks.AsSpan().Contains(codePoint) ? own : CodeTable.Missing;
    }
}
