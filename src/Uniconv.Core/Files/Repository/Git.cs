using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Uniconv.Files.Native;

namespace Uniconv.Files;

/// <summary>Git could not be started, or failed.</summary>
internal sealed class GitException(string message) : Exception(message);

/// <summary>Runs git commands whose input and output are lists of NUL-terminated fields.</summary>
internal static class Git
{
    // Git sets these for hooks, and they would override the repository that is being queried.
    private static readonly string[] RepositoryVariables =
        ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"];

    /// <summary>With <paramref name="allowsNoMatch"/>, status 1 is an empty answer and no failure.</summary>
    public static string[] Run(
        string workTree, string[] arguments, IEnumerable<string> input, bool allowsNoMatch = false)
    {
        byte[] inputBytes = RawText.ToBytes(string.Concat(input.Select(field => field + '\0')));
        using Process git = Start(workTree, arguments);
        using var output = new MemoryStream();
        var inputWriter = new Thread(() => WriteInput(git.StandardInput.BaseStream, inputBytes));
        string errors = "";
        var errorReader = new Thread(() => errors = git.StandardError.ReadToEnd());
        inputWriter.Start();
        errorReader.Start();
        git.StandardOutput.BaseStream.CopyTo(output);
        inputWriter.Join();
        errorReader.Join();
        git.WaitForExit();
        if (git.ExitCode != 0 && !(allowsNoMatch && git.ExitCode == 1))
        {
            throw new GitException($"git failed in {workTree}: {errors.Split('\n')[0].Trim()}");
        }

        return RawText.FromBytes(output.ToArray()).Split('\0')[..^1];
    }

    private static Process Start(string workTree, string[] arguments)
    {
        var start = new ProcessStartInfo(Locate(), arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (string name in RepositoryVariables)
        {
            start.Environment.Remove(name);
        }

        try
        {
            // .NET cannot pass a working directory whose name is not UTF-8, but the child can enter it by descriptor.
            bool needsDescriptor = OperatingSystem.IsLinux() && RawText.HasRawBytes(workTree);
            using PosixFile? directory = needsDescriptor ? PosixFileSystem.Open(workTree, 0, 0, workTree) : null;
            start.WorkingDirectory = directory is null ? workTree : $"/proc/self/fd/{directory.Descriptor}";
            return Process.Start(start)!;
        }
        catch (FileException failure)
        {
            throw new GitException($"git could not be started in {workTree}: {failure.Message}");
        }
        catch (Win32Exception failure)
        {
            string cause = new Win32Exception(failure.NativeErrorCode).Message;
            throw new GitException($"git could not be started in {workTree}: {cause}");
        }
    }

    // Given a bare name, .NET searches the current directory first, and could run a file from the tree being walked.
    private static string Locate()
    {
        string name = OperatingSystem.IsWindows() ? "git.exe" : "git";
        foreach (string directory in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        {
            string program = Path.Join(directory.Trim('"'), name);
            if (Path.IsPathRooted(program) && File.Exists(program))
            {
                return program;
            }
        }

        throw new GitException("git is not on the PATH");
    }

    private static void WriteInput(Stream input, byte[] inputBytes)
    {
        try
        {
            using (input)
            {
                input.Write(inputBytes);
            }
        }
        catch (IOException)
        {
            // Git exited early, which its exit code reports.
        }
    }
}
