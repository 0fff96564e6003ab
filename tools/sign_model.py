"""The model of what follows what, where a word counts as one thing. Detection/Statistics/SignModel.cs reads it."""

import math
import re
import string
import unicodedata
from collections import Counter, defaultdict

from packing import blob, number

# The first symbols are those of the enum Symbol.
FIXED = ["line", "space", "letter", "cjk", "digit", "control"]
PAGES = """cp1250 cp1251 cp1252 cp1253 cp1255 cp1256 cp1257 cp874 cp437 cp850 koi8_r mac_roman iso8859_7
    iso8859_8""".split()
NO_LETTERS = "ªºµˆˇƒ"
NO_SIGNS = "\ufffd\uf8ff"
# Signs that are alike enough to stand in for a rare one.
KINDS = {"Sm": "math", "Sc": "currency", "So": "picture", "Sk": "accent", "Lm": "accent", "Pd": "dash", "Ps": "opening",
         "Pi": "opening", "Pe": "closing", "Pf": "closing", "Po": "mark", "Pc": "mark", "No": "number", "Nl": "number",
         "Nd": "other digit", "Zs": "blank", "Cf": "blank", "Lo": "number", "Ll": "currency"}
RARE_KINDS = ["box", "block", "emoji", "no character"]
REPEATS = re.compile(r"(.)\1{3,}")

Counts = dict[str, float]


def is_cjk(char: str) -> bool:
    return "\u2e80" <= char < "\ud7a4" or "\uf900" <= char < "\ufb00" or "\ufe30" <= char < "\ufe70" \
        or "\uff01" <= char < "\uffef"


def kind_of(char: str) -> str:
    category = unicodedata.category(char)
    if char.isascii():
        by_category = {"L": "letter", "N": "digit", "Z": "space", "C": "control"}
        blanks = {"\n": "line", "\r": "line", "\t": "space"}
        return blanks.get(char, by_category.get(category[0], char))
    if category == "Cs" or char > "\uffff":
        return "emoji"
    if category in ("Cc", "Co", "Cn", "Zl", "Zp") or char in NO_SIGNS:
        return "no character"
    if is_cjk(char):
        return "cjk"
    if category[0] in "LM" and char not in NO_LETTERS:
        return "letter"
    if "\u2500" <= char < "\u25a1":
        return "box" if char < "\u2580" else "block"
    return KINDS[category]


def signs() -> list[str]:
    chars = {char for page in PAGES for char in bytes(range(0x80, 0x100)).decode(page, "ignore")}
    return sorted(char for char in chars if kind_of(char) not in ("letter", "no character"))


SYMBOLS = [*FIXED, *string.punctuation, *sorted(set(KINDS.values())), *RARE_KINDS, *signs()]
INDEX = {symbol: index for index, symbol in enumerate(SYMBOLS)}


def symbol_of(char: str) -> str:
    return char if char in INDEX else kind_of(char)


def kind_of_symbol(symbol: str) -> str:
    if len(symbol) > 1:
        return symbol
    return "punctuation" if symbol.isascii() else kind_of(symbol)


def count(lines: list[str]) -> Counter[tuple[bool, str, str]]:
    """Each step as (across a space, from, to). A stretch of a line that recurs counts once."""
    known: dict[str, str] = {}
    seen = set()
    steps: Counter[tuple[bool, str, str]] = Counter()
    for line in lines:
        previous, is_spaced = "line", False
        line = REPEATS.sub(r"\1\1\1\1", line) + "\n"
        for at, char in enumerate(line):
            symbol = known.get(char) or known.setdefault(char, symbol_of(char))
            goes_on = is_spaced if symbol == "space" else symbol == previous == "letter" and not is_spaced
            if goes_on:
                continue
            stretch = line[max(0, at - 8):at + 9]
            if len(lines) < 20_000 or stretch not in seen:
                seen.add(stretch)
                steps[is_spaced, previous, symbol] += 1
            is_spaced = symbol == "space"
            previous = previous if is_spaced else symbol
    return steps


def blend(counts: Counts, prior: Counts, strength: float) -> Counts:
    total = sum(counts.values()) + strength
    return {key: (counts.get(key, 0) + strength * share) / total for key, share in prior.items()}


def grouped(counts: Counts) -> Counts:
    kinds: Counts = defaultdict(float)
    for symbol, weight in counts.items():
        kinds[kind_of_symbol(symbol)] += weight
    return kinds


def refined(counts: Counts, prior: Counts, strength: float = 150) -> Counts:
    """Few counts say which kind of sign follows; it takes many to say which sign."""
    prior_kinds = grouped(prior)
    kinds = blend(grouped(counts), prior_kinds, 12)
    moved = {}
    for symbol, share in prior.items():
        kind = kind_of_symbol(symbol)
        moved[symbol] = share * kinds[kind] / prior_kinds[kind]
    return blend(counts, moved, strength)


def table(steps: dict[tuple[str, str], float], overall: Counts, is_spaced: bool) -> bytes:
    after_symbol: dict[str, Counts] = defaultdict(lambda: defaultdict(float))
    after_kind: dict[str, Counts] = defaultdict(lambda: defaultdict(float))
    for (previous, symbol), weight in sorted(steps.items()):
        after_symbol[previous][symbol] += weight
        after_kind[kind_of_symbol(previous)][symbol] += weight

    rows = bytearray()
    for previous in SYMBOLS:
        kind = kind_of_symbol(previous)
        # Which lines meet is a rule, so little is left to chance.
        strength = 8 if kind == "box" and not is_spaced else 150
        shares = refined(after_symbol[previous], refined(after_kind[kind], overall), strength)
        for symbol in SYMBOLS:
            # Real text is wider than these sources. Whether a word goes on is for its language to say.
            share = 0.99 * shares[symbol] + 0.01 * overall[symbol]
            goes_on = symbol == "space" if is_spaced else previous == symbol == "letter"
            rows.append(0 if goes_on else min(255, round(-8 * math.log2(share))))
    return bytes(rows)


def sign_model(sources: list[tuple[list[str], float]]) -> bytes:
    """The symbol of each UTF-16 unit, then the costs of the steps between neighbours and across a space."""
    total_signs = 60_000
    steps: list[dict[tuple[str, str], float]] = [defaultdict(float), defaultdict(float)]
    totals: Counts = defaultdict(float)
    for lines, share in sources:
        counted = count(lines)
        sign_count = sum(times for (_, _, symbol), times in counted.items() if not symbol.isascii())
        for (is_spaced, previous, symbol), times in sorted(counted.items()):
            weight = times * share * total_signs / sign_count
            steps[is_spaced][previous, symbol] += weight
            totals[symbol] += weight

    # A sign that the sources lack is rare; a code that is no character is far rarer.
    floors = {symbol: 6.0 for symbol in SYMBOLS} | {"no character": 0.3}
    total = sum(totals.values()) + sum(floors.values())
    overall = {symbol: (totals[symbol] + floors[symbol]) / total for symbol in SYMBOLS}
    symbols = bytes(INDEX[symbol_of(chr(unit))] for unit in range(0x10000))
    tables = [table(steps[is_spaced], overall, is_spaced) for is_spaced in (False, True)]
    return number(len(SYMBOLS)) + number(INDEX[signs()[0]]) + blob(symbols) + blob(b"".join(tables))
