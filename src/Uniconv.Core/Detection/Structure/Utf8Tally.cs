using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>Counts the valid and invalid UTF-8 sequences of an input.</summary>
internal sealed class Utf8Tally
{
    private bool _endsInsideCharacter;

    public long MultiByte { get; private set; }

    public long Invalid { get; private set; }

    /// <summary>The invalid sequences that are the start of a character whose end is missing.</summary>
    public long CutOff { get; private set; }

    /// <summary>The bytes from 80 to FF, valid or not.</summary>
    public long HighBytes { get; private set; }

    public bool HasSurrogatePairs { get; private set; }

    /// <summary>Whether it is UTF-8, perhaps damaged. Legacy text has far more invalid sequences than valid.</summary>
    public bool IsUtf8 => MultiByte > 2 * Invalid || (MultiByte > 0 && Invalid == 1 && _endsInsideCharacter);

    /// <summary>Whether the valid characters are so few that a code page could have formed all of them.</summary>
    public bool MayBeChance => MultiByte is > 0 and <= Limits.ChanceCharacters;

    /// <summary>Adds the bytes only if all of them are valid.</summary>
    public bool TryAddValid(ReadOnlySpan<byte> bytes)
    {
        if (Utf8Codec.ValidLength(bytes) < bytes.Length)
        {
            return false;
        }

        HighBytes += Utf8Kernel.CountInRange(bytes, 0x80, 0xFF);
        MultiByte += Utf8Kernel.CountInRange(bytes, 0xC0, 0xFF);
        return true;
    }

    /// <summary>The bytes must not end inside a character, unless the input does.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        int high = Utf8Kernel.CountInRange(bytes, 0x80, 0xFF);
        if (high == 0)
        {
            return;
        }

        int at = Utf8Codec.ValidLength(bytes);
        HighBytes += high;
        MultiByte += Utf8Kernel.CountInRange(bytes[..at], 0xC0, 0xFF);
        while (bytes[at..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int ascii)
        {
            at += ascii;
            if (Invalid > StructureLimits.HopelessUtf8 + MultiByte)
            {
                // This is legacy text, so an estimate will do for the rest of the block.
                Invalid += (high - Utf8Kernel.CountInRange(bytes[..at], 0x80, 0xFF)) / 2;
                return;
            }

            while (at < bytes.Length && bytes[at] >= 0x80)
            {
                at += AddSequence(bytes[at..]);
            }
        }
    }

    private int AddSequence(ReadOnlySpan<byte> bytes)
    {
        Unit unit = Utf8Codec.Read(bytes, isFinalBlock: true);
        if (unit.Value >= 0)
        {
            MultiByte++;
            return unit.Length;
        }

        // A lone lead byte could be a legacy letter. It counts as cut off only at the end of otherwise valid text.
        bool isFinalLead = bytes is [>= 0xC2 and <= 0xF4] && Invalid == 0 && MultiByte > 1;
        bool isCutOff = unit.Length > 1 || isFinalLead;
        _endsInsideCharacter = isCutOff && unit.Length == bytes.Length;
        Invalid++;
        CutOff += isCutOff ? 1 : 0;
        HasSurrogatePairs |= bytes[0] == 0xED && Cesu8Codec.ReadPair(bytes, isFinalBlock: true) is not null;
        return unit.Length;
    }
}
