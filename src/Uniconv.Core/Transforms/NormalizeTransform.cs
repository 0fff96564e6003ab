using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

internal sealed class NormalizeTransform(NormalizationForm form) : ClusterTransform(Normalizer.For(form))
{
    protected override bool MayChange(int codePoint) => !Normalizer.IsStable(codePoint);

    protected override ProblemKind? Rewrite(ReadOnlySpan<byte> cluster, List<int> scratch, ByteBuffer replacement)
    {
        Normalizer.Normalize(cluster, scratch, replacement);
        return replacement.Span.SequenceEqual(cluster) ? null : ProblemKind.NotNormalized;
    }
}
