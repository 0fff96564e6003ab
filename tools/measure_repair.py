#!/usr/bin/env python3
"""Measures --repair on clean UTF-8 files. Usage: measure_repair.py UNICONV FILE...

The distinct lines that are not ASCII are dealt into short documents. Each is repaired as it is, and as it would be
after each kind of misreading. A line comes out restored, left as it was, or wrong.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

LINES_PER_DOCUMENT = 20
LONGEST_LINE = 400
WESTERN = "cp1252"
PAGES = """cp1252 latin1 cp1250 iso8859_2 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp874 koi8_r mac_roman cp437
    cp850 cp866""".split()
# A legacy encoding for each script that is not Latin, by a letter that its texts are sure to have.
LEGACY = {"и": "cp1251", "α": "cp1253", "ה": "cp1255", "ل": "cp1256", "า": "cp874", "の": "cp932", "的": "gbk",
          "다": "cp949"}

Document = list[str]


def misread(line: str, written: str, read: str) -> str:
    """A byte that the page lacks becomes the character of its number, as in Windows and browsers."""
    table = {byte: bytes([byte]).decode(read, "ignore") or chr(byte) for byte in range(0x80, 0x100)}
    return line.encode(written).decode("latin1").translate(table)


def documents_of(lines: list[str], size: int = LINES_PER_DOCUMENT) -> list[Document]:
    return [lines[start:start + size] for start in range(0, len(lines), size)]


def lines_of(path: Path) -> list[str]:
    lines = path.read_text(encoding="utf-8").replace("\ufeff", "").split("\n")
    return list(dict.fromkeys(line for line in lines if not line.isascii() and len(line) <= LONGEST_LINE))


def repaired(uniconv: str, documents: list[Document]) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.txt") for number in range(len(documents))]
        for path, document in zip(paths, documents):
            path.write_bytes("\n".join(document).encode())
        subprocess.run([uniconv, "--in-place", "-r", folder, "--repair", "--in-enc=utf-8"], capture_output=True)
        return [line for path in paths for line in path.read_bytes().decode().split("\n")]


def report(name: str, uniconv: str, truth: list[Document], given: list[Document]) -> None:
    true_lines = [line for document in truth for line in document]
    given_lines = [line for document in given for line in document]
    rows = list(zip(true_lines, given_lines, repaired(uniconv, given), strict=True))
    restored = sum(result == true for true, _, result in rows)
    wrong = [(before, result) for true, before, result in rows if result not in (true, before)]
    print(f"{name:24} {len(rows):6} lines, {100 * restored / len(rows):6.2f}% restored, {len(wrong)} wrong")
    for before, result in wrong[:2]:
        first = max(0, next((at for at, pair in enumerate(zip(before, result)) if pair[0] != pair[1]), 0) - 10)
        print(f"    {before[first:first + 40]!r} -> {result[first:first + 40]!r}")


def garbled(documents: list[Document], written: str, read: str) -> list[Document]:
    return [[misread(line, written, read) for line in document] for document in documents]


def in_legacy_encoding(lines: list[str]) -> tuple[str, list[str]]:
    """The encoding for the text's script, and the lines that it can hold; none for Latin text."""
    text = "".join(lines)
    letter = max(LEGACY, key=lambda letter: text.count(letter) * (5 if letter == "の" else 1))
    if 1000 * text.count(letter) < len(text):
        return WESTERN, []
    encoding = LEGACY[letter]
    return encoding, [line for line in lines if line.encode(encoding, "ignore").decode(encoding) == line]


def main(uniconv: str, *files: str) -> None:
    texts = [lines_of(Path(file)) for file in files]
    clean = [document for lines in texts for document in documents_of(lines)]
    report("clean", uniconv, clean, clean)
    for page in PAGES:
        report(f"UTF-8 as {page}", uniconv, clean, garbled(clean, "utf-8", page))
    twice = garbled(garbled(clean, "utf-8", WESTERN), "utf-8", WESTERN)
    report(f"twice as {WESTERN}", uniconv, clean, twice)
    alone = [document[:1] for document in clean]
    report(f"one line as {WESTERN}", uniconv, alone, garbled(alone, "utf-8", WESTERN))

    truth: list[Document] = []
    given: list[Document] = []
    for encoding, lines in map(in_legacy_encoding, texts):
        truth += documents_of(lines)
        given += garbled(documents_of(lines), encoding, WESTERN)
    if truth:
        report(f"legacy as {WESTERN}", uniconv, truth, given)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
