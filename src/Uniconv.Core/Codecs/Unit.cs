using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>
/// One step of decoding: <paramref name="Length"/> bytes and the code point or table value that they stand for.
/// </summary>
internal readonly record struct Unit(int Value, int Length)
{
    public const int InvalidValue = -1;
    public const int IncompleteValue = -2;
    public const int ControlValue = -3;
    public const int RepairingValue = -4;

    public static Unit Repairing => new(RepairingValue, 0);

    public static Unit Invalid(int length) => new(InvalidValue, length);

    /// <summary>What a table has for a code, which is invalid if that is <see cref="CodeTable.Missing"/>.</summary>
    public static Unit OfCode(int value, int length) =>
        value == CodeTable.Missing ? Invalid(length) : new(value, length);

    /// <summary>Bytes that only change the state.</summary>
    public static Unit Control(int length) => new(ControlValue, length);

    /// <summary>The source ends too early, which is an error only when no more will come.</summary>
    public static Unit Truncated(int length, bool isFinalBlock) =>
        isFinalBlock ? Invalid(length) : new(IncompleteValue, 0);
}
