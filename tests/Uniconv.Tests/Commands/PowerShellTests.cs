namespace Uniconv.Tests.Commands;

public sealed class PowerShellTests : IDisposable
{
    private readonly Sandbox _box = new();

    [ProgramTheory("pwsh")]
    [InlineData("uniconv --fall", "--fallback-enc")]
    [InlineData("uniconv --in-enc=koi8-t", "--in-enc=koi8-t")]
    [InlineData("uniconv a --newline c", "crlf cr")]
    [InlineData("uniconv --normalize ", "nfc nfd nfkc nfkd")]
    [InlineData("uniconv -f viscii -t tsc", "tscii")]
    [InlineData("uniconv --strict comp", "./complete.ps1")]
    public void Completes(string typed, string offered)
    {
        _box["complete.ps1"] = Bytes($"""
            uniconv --generate=powershell | Out-String | Invoke-Expression
            (TabExpansion2 '{typed}' {typed.Length}).CompletionMatches.CompletionText -join ' '
            """);
        _box.Variables["POWERSHELL_TELEMETRY_OPTOUT"] = "1";
        Finished result = _box.Shell("pwsh -NoProfile -NonInteractive -File complete.ps1");
        result.Text.Should().Be(offered + "\n", result.Errors);
    }

    public void Dispose() => _box.Dispose();
}
