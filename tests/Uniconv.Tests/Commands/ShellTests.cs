namespace Uniconv.Tests.Commands;

/// <summary>Pipes, links, devices and locales, as a shell script meets them.</summary>
public sealed class ShellTests : IDisposable
{
    private readonly Sandbox _box = new();

    [LinuxTheory]
    [InlineData("yes 2>/dev/null | unicat | head -n 1; echo ${PIPESTATUS[1]}", "y\n0\n")]
    [InlineData("mkfifo p; { echo a; read <p; echo b; } | unicat | { read x; echo >p; echo $x; cat; }", "a\nb\n")]
    [InlineData("mkfifo p; { echo é; read <p; } | unicat | { read x; echo >p; echo $x; }", "é\n")]
    [InlineData(@"{ printf '\303'; sleep 0.6; printf '\251'; } | unicat", "é")]
    [InlineData(@"{ printf '\377'; sleep 0.6; printf '\376a\0'; } | unicat", "a")]
    [InlineData("echo x >in; { echo A; unicat in; uniconv in /dev/stdout; echo B; } >f; cat f", "A\nx\nx\nB\n")]
    [InlineData("echo x >f; unicat f >>f 2>/dev/null; echo $?; cat f", "4\nx\n")]
    [InlineData("echo x | unicat 2>/dev/null >/dev/full; echo $?", "4\n")]
    [InlineData(
        "echo x >in; ln -s real link; uniconv in link; chmod 640 real; uniconv in link; stat -c %a real; readlink link",
        "640\nreal\n")]
    [InlineData("echo é >in; uniconv in out --out-enc=ascii <&- >&- 2>&-; cat out", "?\n")]
    [InlineData("echo x >in; umask 027; uniconv in out; stat -c %a out", "640\n")]
    [InlineData("echo x >in; echo y >out; chmod 444 out; uniconv in out 2>/dev/null; echo $?; cat out", "4\ny\n")]
    [InlineData("echo x >in; mkfifo p; cat p & uniconv in p; wait; test -p p", "x\n")]
    [InlineData(
        "echo é >a; ln a b; ln a c; ln -s a d; uniconv --in-place a b d --out-enc=latin1 2>&1; stat -c %s,%h a b c",
        "uniconv: warning: a: the old content stays under 1 other hard link\n2,2\n2,2\n3,1\n")]
    [InlineData(
        @"mkdir $'d\351'; echo é >$'d\351/f\351'; "
        + @"uniconv --in-place -r . --out-enc=latin1 --json | cut -d, -f1,2; wc -c <$'d\351/f\351'",
        "{\"path\":\"./d\\udce9/f\\udce9\",\"status\":\"converted\"\n2\n")]
    [InlineData(
        @"printf '\304\301' >f; export LC_ALL=ru_RU.KOI8-R; unicat f --out-enc=utf8; "
        + "uniconv --in-place f --out-enc=utf8 2>/dev/null; echo $?",
        "да3\n")]
    [InlineData(@"ln -s $(which uniconv) iconv; printf 'a\377' >f; ./iconv f f 2>/dev/null; echo $?", "a1\n")]
    [InlineData("unicat </dev/null 2>&1 >/dev/null | grep -c -e ^Usage -e ' gb18030 '", "2\n")]
    [InlineData(
        "source <(uniconv --generate=bash); COMP_WORDS=(uniconv --in-enc = koi8-t); COMP_CWORD=3; "
        + "_uniconv; echo $COMPREPLY",
        "koi8-t\n")]
    public void Prints(string script, string output)
    {
        Finished result = _box.Shell(script);
        result.Text.Should().Be(output, result.Errors);
    }

    public void Dispose() => _box.Dispose();
}
