using Uniconv.Detection.Statistics;

namespace Uniconv.Tests.Library;

public class CandidateTests
{
    [Fact]
    public void EachCandidateHasTheNameAndTheTableOfItsEncoding()
    {
        foreach (Candidate candidate in Candidates.All.Concat(Candidates.Ebcdic))
        {
            candidate.Name.Should().Be(candidate.Encoding.Name);
            candidate.SingleBytes.ToString().Should().Be(candidate.Encoding.SingleBytes.ToString());
            candidate.SingleBytes.Length.Should().Be(candidate.Pairs is null ? 256 : 0, candidate.Name);
        }
    }

    [Fact]
    public void EachLanguageIsFoundByItsTag()
    {
        IEnumerable<int> indexes = Languages.Tags.Select(tag => Languages.IndexOf(tag));

        indexes.Should().Equal(Enumerable.Range(0, Languages.Tags.Length));
    }

    [Theory]
    [InlineData("")]
    [InlineData("e")]
    [InlineData("eng")]
    [InlineData("zh-hans")]
    public void ATagThatOnlyStartsLikeAKnownOneIsUnknown(string tag) => Languages.IndexOf(tag).Should().Be(-1);
}
