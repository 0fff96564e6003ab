"""Which symbol follows which, and where capitals stand. Detection/Model/LayoutModel.cs reads it."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import groupby

from model.characters import (HIGH_SYMBOLS, RARE_KINDS, SYMBOLS, WORD_SYMBOLS, Weights, case_of, cost, kind_of,
                              script_of, symbol_of)
from packing import blob, number

REPEATS = re.compile(r"([^\w\s]|[^\S\n]|\d)\1{2,}")
NO_BREAK_SPACE = "\xa0"
IS_HIGH = frozenset(HIGH_SYMBOLS)
# The counts are scaled to this many symbols that are not ASCII, which sets how much the smoothing weighs.
HIGH_SYMBOLS_IN_ALL = 80_000

# Whether a space stands between two symbols, then the symbols.
Steps = dict[tuple[bool, str, str], float]


def symbols_in(line: str) -> Iterable[str]:
    """A sign that is repeated counts twice at most, as in the detector."""
    for script, group in groupby(REPEATS.sub(r"\1\1", line), script_of):
        if script == "none":
            yield from map(symbol_of, group)
        else:
            word = "".join(group)
            symbol = symbol_of(max(word))
            is_lone_letter = len(word) == 1 and symbol in ("accented word", "alphabet word")
            yield symbol.replace("word", "letter") if is_lone_letter else symbol


def count_steps(lines: Iterable[str]) -> Steps:
    steps: Steps = defaultdict(float)
    for line in lines:
        previous, is_spaced = "line", False
        for symbol in symbols_in(line + "\n"):
            if symbol != "space" or not is_spaced:
                steps[is_spaced, previous, symbol] += 1
            is_spaced = symbol == "space"
            previous = previous if is_spaced else symbol
    return steps


def totals_of(steps: Steps) -> Weights:
    totals: Weights = defaultdict(float)
    for (_, _, symbol), weight in sorted(steps.items()):
        totals[symbol] += weight
    return totals


def pooled(sources: list[tuple[Steps, float]]) -> Steps:
    """Each source gets its share of the symbols that are not ASCII."""
    steps: Steps = defaultdict(float)
    for counted, share in sources:
        high = sum(weight for symbol, weight in totals_of(counted).items() if symbol in IS_HIGH)
        for step, weight in sorted(counted.items()):
            steps[step] += weight * share * HIGH_SYMBOLS_IN_ALL / high
    return steps


def shares_of(counts: Weights, symbols: list[str]) -> Weights:
    """A sign that the sources lack is rare; a code that is no character is far rarer."""
    floor = sum(counts.get(symbol, 0) for symbol in HIGH_SYMBOLS) / 10_000
    raised = {symbol: floor / 20 if symbol == "no character" else counts.get(symbol, 0) + floor for symbol in symbols}
    total = sum(raised.values())
    return {symbol: weight / total for symbol, weight in raised.items()}


def blend(counts: Weights, prior: Weights, strength: float) -> Weights:
    total = sum(counts.get(key, 0) for key in prior) + strength
    return {key: (counts.get(key, 0) + strength * share) / total for key, share in prior.items()}


@cache
def kind_of_symbol(symbol: str) -> str:
    return symbol if len(symbol) > 1 else kind_of(symbol)


def by_kind(counts: Weights) -> Weights:
    kinds: Weights = defaultdict(float)
    for symbol, weight in counts.items():
        kinds[kind_of_symbol(symbol)] += weight
    return kinds


def refined(counts: Weights, prior: Weights, strength: float) -> Weights:
    """Few counts say which kind of sign follows; it takes many to say which sign."""
    prior_kinds = by_kind(prior)
    kinds = blend(by_kind(counts), prior_kinds, 30)
    moved = {symbol: share * kinds[kind_of_symbol(symbol)] / prior_kinds[kind_of_symbol(symbol)]
             for symbol, share in prior.items()}
    return blend(counts, moved, strength)


def step_table(steps: Steps, overall: Weights, is_spaced: bool) -> bytes:
    after_symbol: dict[str, Weights] = defaultdict(lambda: defaultdict(float))
    after_kind: dict[str, Weights] = defaultdict(lambda: defaultdict(float))
    for (spaced, previous, symbol), weight in sorted(steps.items()):
        if spaced == is_spaced:
            after_symbol[previous][symbol] += weight
            after_kind[kind_of_symbol(previous)][symbol] += weight

    table = bytearray()
    for previous in SYMBOLS:
        kind = kind_of_symbol(previous)
        # Which lines meet is a rule, so little is left to chance.
        strength = 8 if kind == "box" and not is_spaced else 400
        shares = refined(after_symbol[previous], refined(after_kind[kind], overall, 400), strength)
        if previous in IS_HIGH and previous not in WORD_SYMBOLS and not is_spaced:
            # Any sign may be used to rule a line.
            shares[previous] += 0.01
        # A no-break space may stand wherever a space does.
        shares[NO_BREAK_SPACE] += 0.005 * shares["space"]
        if previous == NO_BREAK_SPACE:
            shares = {symbol: 0.7 * share + 0.3 * overall[symbol] for symbol, share in shares.items()}
        for symbol in SYMBOLS:
            is_further_space = is_spaced and symbol == "space"
            table.append(0 if is_further_space else cost(0.99 * shares[symbol] + 0.01 * overall[symbol]))
    return bytes(table)


def case_table(lines: Iterable[str]) -> bytes:
    """
    The cost of a small letter and of a capital, ASCII or not, in the words that are not ASCII. The contexts are those
    of the enum CaseContext: the start, a small letter, one capital, several.
    """
    counts: Counter[tuple[int, bool, bool]] = Counter()
    words = {word for line in lines for word in re.findall(r"[^\W\d_]+", line) if not word.isascii()}
    for word in words:
        context = 0
        for letter in word:
            if (case := case_of(letter)) != "none":
                counts[context, not letter.isascii(), case == "upper"] += 1
                context = 1 if case == "lower" else 2 if context < 2 else 3
    return bytes(
        cost(counts[context, is_high, is_upper] / (counts[context, is_high, True] + counts[context, is_high, False]))
        for context in range(4) for is_high in (False, True) for is_upper in (False, True))


def rare_sign_shares(lines: Iterable[str]) -> Weights:
    """Each sign's share among those of its kind, for the signs that have no symbol of their own."""
    counts = Counter(char for line in lines for char in set(line) if symbol_of(char) in RARE_KINDS)
    weights = {char: count**0.5 for char, count in sorted(counts.items()) if kind_of(char) != "no character"}
    totals = by_kind(weights)
    return {char: weight / totals[kind_of(char)] for char, weight in weights.items()}


def layout_table(steps: Steps, language_shares: list[Weights], cases: bytes, columns: int) -> bytes:
    """
    The costs of the steps between neighbours and across a space; how much more each symbol that is not ASCII costs in
    each language, plus 128; and the costs of case.
    """
    overall = shares_of(totals_of(steps), SYMBOLS)
    among_high = shares_of(totals_of(steps), HIGH_SYMBOLS)
    biases = bytearray()
    for symbol in SYMBOLS:
        is_ascii = symbol not in IS_HIGH
        ratios = [1 if is_ascii else shares[symbol] / among_high[symbol] for shares in language_shares]
        biases += bytes(128 - round(8 * math.log2(ratio)) for ratio in ratios).ljust(columns, b"\x80")
    tables = step_table(steps, overall, is_spaced=False) + step_table(steps, overall, is_spaced=True)
    return number(len(SYMBOLS)) + blob(tables) + blob(bytes(biases)) + blob(cases)
