// Under afl-fuzz (see tools/fuzz.sh) it reads its inputs from there; given files, it runs those, to show a finding.
using SharpFuzz;
using Uniconv.Fuzz;

if (args.Length == 0)
{
    Fuzzer.OutOfProcess.Run(stream =>
    {
        using var input = new MemoryStream();
        stream.CopyTo(input);
        Harness.Run(input.ToArray());
    });
}

foreach (string path in args)
{
    Harness.Run(File.ReadAllBytes(path));
}
