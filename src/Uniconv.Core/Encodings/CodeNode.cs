namespace Uniconv.Encodings;

/// <summary>One level of a <see cref="CodeTable"/>: what each next byte completes, and where it leads.</summary>
internal sealed class CodeNode
{
    // Stored plus one, so that a new array means "nothing".
    private readonly int[] _values = new int[256];
    private CodeNode?[]? _children;

    public int this[byte next]
    {
        get => _values[next] - 1;
        set => _values[next] = value + 1;
    }

    public CodeNode? Child(byte next) => _children?[next];

    public CodeNode EnsureChild(byte next) => (_children ??= new CodeNode?[256])[next] ??= new CodeNode();
}
