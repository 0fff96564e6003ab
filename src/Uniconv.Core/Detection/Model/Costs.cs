using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Uniconv.Detection.Model;

/// <summary>
/// A cost in each language, in the order of <see cref="Languages.Tags"/>. A cost is the negative logarithm of a
/// probability, in bits. The vectors have a fixed width, so that every processor adds in the same order.
/// </summary>
[InlineArray(Count)]
internal struct Costs
{
    public const int Count = 64;
    public const int Width = 8;
    public const float Impossible = 1e6f;


    public static readonly Costs Zero;

    private float _first;

    public Costs(float all) => Fill(all);

    /// <summary>The costs as vectors of <see cref="Width"/> languages.</summary>
    [UnscopedRef]
    public readonly Span<Vector256<float>> Parts =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<Costs, Vector256<float>>(ref Unsafe.AsRef(in this)), Count / Width);

    /// <summary>The cost that either of two alternatives holds.</summary>
    public static float Either(float first, float second) =>
        Either(Vector256.Create(first), Vector256.Create(second)).ToScalar();

    /// <summary>The cost that something of this cost does not hold.</summary>
    public static float Not(float bits) => -MathF.Log2(1 - float.Exp2(-bits));

    /// <summary>Reads costs as the model stores them, in eighths of a bit.</summary>
    public static Costs FromEighths(ReadOnlySpan<byte> eighths, float zero = 0)
    {
        Costs costs = default;
        for (int i = 0; i < Count; i++)
        {
            costs[i] = (eighths[i] - zero) / 8;
        }

        return costs;
    }

    public void Fill(float bits)
    {
        foreach (ref Vector256<float> part in Parts)
        {
            part = Vector256.Create(bits);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Costs other, float weight = 1)
    {
        Span<Vector256<float>> parts = Parts;
        ReadOnlySpan<Vector256<float>> others = other.Parts;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] += others[i] * weight;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float bits)
    {
        foreach (ref Vector256<float> part in Parts)
        {
            part += Vector256.Create(bits);
        }
    }

    /// <summary>Adds the cost that either holds: one with a cost in each language, or one with a common cost.</summary>
    public void AddEither(in Costs first, in Costs firstRarity, float secondBits, in Costs secondRarity)
    {
        Span<Vector256<float>> parts = Parts;
        ReadOnlySpan<Vector256<float>> firsts = first.Parts;
        ReadOnlySpan<Vector256<float>> firstRarities = firstRarity.Parts;
        ReadOnlySpan<Vector256<float>> secondRarities = secondRarity.Parts;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] += Either(firsts[i] + firstRarities[i], secondRarities[i] + Vector256.Create(secondBits));
        }
    }

    /// <summary>Admits an alternative in each language, at its own cost plus a common one.</summary>
    public void Admit(in Costs alternative, float bits = 0)
    {
        Span<Vector256<float>> parts = Parts;
        ReadOnlySpan<Vector256<float>> others = alternative.Parts;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = Either(parts[i], others[i] + Vector256.Create(bits));
        }
    }

    /// <summary>The cost in the likeliest language, given the cost of each language itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float Least(in Costs prior)
    {
        ReadOnlySpan<Vector256<float>> parts = Parts;
        ReadOnlySpan<Vector256<float>> priors = prior.Parts;
        Vector256<float> least = parts[0] + priors[0];
        for (int i = 1; i < parts.Length; i++)
        {
            least = Vector256.MinNative(least, parts[i] + priors[i]);
        }

        Vector128<float> half = Vector128.MinNative(least.GetLower(), least.GetUpper());
        return float.MinNative(float.MinNative(half[0], half[1]), float.MinNative(half[2], half[3]));
    }

    /// <summary>The cost that any of the languages holds, given the cost of each language itself.</summary>
    public readonly float Total(in Costs prior)
    {
        ReadOnlySpan<Vector256<float>> parts = Parts;
        ReadOnlySpan<Vector256<float>> priors = prior.Parts;
        float least = Least(prior);
        Vector256<float> odds = Vector256<float>.Zero;
        for (int i = 0; i < parts.Length; i++)
        {
            odds += OddsOf(parts[i] + priors[i] - Vector256.Create(least));
        }

        // The inverse of OddsOf: the bits of a float are nearly its logarithm.
        return least - ((BitConverter.SingleToInt32Bits(Vector256.Sum(odds)) / (float)(1 << 23)) - 127);
    }

    // Two to the power of minus the cost, within 6%, by writing the exponent of a float.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> OddsOf(Vector256<float> bits)
    {
        Vector256<float> exponent = Vector256.MaxNative(Vector256.Create(127f) - bits, Vector256.Create(64f));
        return Vector256.ConvertToInt32Native(exponent * (1 << 23)).AsSingle();
    }

    // The parabola is within 0.1 bits of log2(1 + 2^-distance).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Either(Vector256<float> first, Vector256<float> second)
    {
        Vector256<float> nearness = Vector256<float>.One - (Vector256.Abs(first - second) * 0.22f);
        nearness = Vector256.MaxNative(nearness, Vector256<float>.Zero);
        return Vector256.MinNative(first, second) - (nearness * nearness);
    }
}
