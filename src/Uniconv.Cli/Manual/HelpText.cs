using System.Text;
using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Manual;

/// <summary>The help, wrapped to the terminal.</summary>
internal sealed class HelpText(int width)
{
    private const int TermWidth = 26;

    private readonly StringBuilder _text = new();

    public static string Short(Tool tool, int width)
    {
        HelpText help = new HelpText(width).Usage(tool);
        help.Wrap("", $"{tool.Name} --help explains the options.").Heading("Encodings");
        return help.Wrap("  ", string.Join(' ', TextEncoding.All))._text.ToString();
    }

    public static string Full(Tool tool, int width)
    {
        HelpText help = new HelpText(width).Wrap("", $"{tool.Name}: {Topics.Purpose(tool)}");
        help._text.Append('\n');
        help.Usage(tool).Wrap("", Topics.Reading);
        foreach ((string title, Flag[] flags) in Topics.Groups(tool))
        {
            help.Heading(title);
            Array.ForEach(flags, flag => help.Define(flag.Synopsis, flag.Help, width < 60 ? 6 : TermWidth));
        }

        help.Heading("Exit status");
        Array.ForEach(Topics.ExitStatuses, status => help.Define(status.Term, status.Meaning, 5));
        help.Heading("Examples");
        foreach ((string purpose, string command) in Topics.Examples(tool))
        {
            help.Wrap("  ", $"# {purpose}").Wrap("  ", command, "      ");
        }

        return help._text.ToString();
    }

    private HelpText Usage(Tool tool)
    {
        _text.Append("Usage:\n");
        Array.ForEach(Topics.Forms(tool), form => Wrap("  ", $"{tool.Name} {form}", "      "));
        _text.Append('\n');
        return this;
    }

    private void Heading(string title) => _text.Append('\n').Append(title).Append(":\n");

    private void Define(string term, string meaning, int column)
    {
        string indent = new(' ', column);
        if (term.Length + 4 > column)
        {
            string breakable = term.Length + 3 > width ? term.Replace("|", "| ", StringComparison.Ordinal) : term;
            Wrap("  ", breakable, "    ").Wrap(indent, meaning);
        }
        else
        {
            Wrap($"  {term}".PadRight(column), meaning, indent);
        }
    }

    private HelpText Wrap(string start, string text, string? indent = null)
    {
        string line = start;
        bool isEmpty = true;
        foreach (string word in text.Split(' '))
        {
            if (!isEmpty && line.Length + 1 + word.Length >= width)
            {
                _text.Append(line).Append('\n');
                line = indent ?? start;
                isEmpty = true;
            }

            line += isEmpty ? word : " " + word;
            isEmpty = false;
        }

        _text.Append(line).Append('\n');
        return this;
    }
}
