namespace Uniconv.Files;

internal static class ProcessArguments
{
    /// <summary>The arguments as <see cref="RawText"/>. .NET replaces bytes that are not UTF-8; Linux still has them.</summary>
    public static string[] Restore(string[] arguments)
    {
        if (!OperatingSystem.IsLinux() || !Array.Exists(arguments, argument => argument.Contains('\uFFFD', StringComparison.Ordinal)))
        {
            return arguments;
        }

        try
        {
            using OpenFile file = FileSystem.Current.OpenToRead("/proc/self/cmdline");
            using var raw = new MemoryStream();
            byte[] chunk = new byte[4096];
            while (file.Read(chunk) is > 0 and int count)
            {
                raw.Write(chunk, 0, count);
            }

            // A host such as dotnet has its own arguments before ours.
            string[] all = RawText.FromBytes(raw.ToArray()).Split('\0')[..^1];
            return all.Length > arguments.Length ? all[^arguments.Length..] : arguments;
        }
        catch (FileException)
        {
            return arguments;
        }
    }
}
