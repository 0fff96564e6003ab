namespace Uniconv;

/// <summary>The parts of detection that the public options do not offer.</summary>
/// <param name="DetectsBom">Whether a byte order mark overrules a named encoding, and that of UTF-7 counts.</param>
/// <param name="PassesOverContradicted">Whether a fallback that the bytes contradict yields to later evidence.</param>
/// <param name="Locale">The locale's encoding, if it may be used as evidence.</param>
internal readonly record struct DetectionRules(bool DetectsBom, bool PassesOverContradicted, TextEncoding? Locale);
