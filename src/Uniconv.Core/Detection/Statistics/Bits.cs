using System.Runtime.CompilerServices;

namespace Uniconv.Detection.Statistics;

/// <summary>Arithmetic on costs, which are negative logarithms of probabilities.</summary>
internal static class Bits
{
    public const float Impossible = 1e9f;

    private const int StepsPerBit = 4;
    private const int Negligible = 8;

    // What a rival that is so many steps behind still adds; at the last step, nothing.
    private static readonly float[] Gains = MakeGains();

    /// <summary>The cost of two alternatives taken together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Either(float first, float second)
    {
        float apart = float.MinNative(Math.Abs(first - second), Negligible);
        return float.MinNative(first, second) - Gains[float.ConvertToIntegerNative<int>(apart * StepsPerBit)];
    }

    private static float[] MakeGains()
    {
        float[] gains = new float[(Negligible * StepsPerBit) + 1];
        for (int step = 0; step < gains.Length - 1; step++)
        {
            gains[step] = MathF.Log2(1 + float.Exp2(-(float)step / StepsPerBit));
        }

        return gains;
    }
}
