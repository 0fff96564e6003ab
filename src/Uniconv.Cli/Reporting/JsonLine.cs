using System.Globalization;
using System.Text;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>
/// One JSON object. System.Text.Json replaces the lone surrogates that carry the bytes of a name which is not
/// UTF-8; here they are escaped, so that a script can get the name back.
/// </summary>
internal sealed class JsonLine
{
    private readonly StringBuilder _members = new();

    /// <summary>The object without its braces.</summary>
    public string Members => _members.ToString();

    public static string Quote(string? text)
    {
        if (text is null)
        {
            return "null";
        }

        var quoted = new StringBuilder("\"");
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i] is '"' or '\\')
            {
                quoted.Append('\\').Append(text[i]);
            }
            else if (char.IsControl(text[i]) || RawText.IsRawByte(text, i))
            {
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:x4}");
            }
            else
            {
                quoted.Append(text[i]);
            }
        }

        return quoted.Append('"').ToString();
    }

    public JsonLine Add(string name, string? text) => AddRaw(name, Quote(text));

    public JsonLine AddUnlessNull(string name, string? text) => text is null ? this : Add(name, text);

    public JsonLine Add(string name, bool value) => AddRaw(name, value ? "true" : "false");

    public JsonLine Add(string name, long? number) =>
        AddRaw(name, number?.ToString(CultureInfo.InvariantCulture) ?? "null");

    public JsonLine AddFraction(string name, double number) =>
        AddRaw(name, number.ToString("0.0##", CultureInfo.InvariantCulture));

    /// <summary>Adds <c>evidence</c> and <c>sure</c>, which are null for a file that was not read.</summary>
    public JsonLine AddEvidence(DetectionResult? reading)
    {
        Add("evidence", reading is null ? null : Messages.Name(reading.Evidence));
        return reading is null ? AddRaw("sure", "null") : Add("sure", reading.IsSure && reading.Contradiction is null);
    }

    /// <summary>The items are JSON already.</summary>
    public JsonLine AddArray(string name, IEnumerable<string> items) => AddRaw(name, $"[{string.Join(',', items)}]");

    public JsonLine AddArray(string name, IEnumerable<JsonLine> objects) =>
        AddArray(name, objects.Select(item => item.ToString()));

    public override string ToString() => $"{{{_members}}}";

    private JsonLine AddRaw(string name, string json)
    {
        _members.Append(_members.Length == 0 ? "\"" : ",\"").Append(name).Append("\":").Append(json);
        return this;
    }
}
