#!/usr/bin/env python3
"""Compares every character of every encoding, both ways, with glibc's iconv, Python and WHATWG.

Usage: compare_encodings.py UNICONV [WHATWG_FOLDER]

Where all the references that have an encoding agree, uniconv must agree too, but for EXCEPTIONS.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import compress
from pathlib import Path

import references
import whatwg
from encoding_list import ENCODINGS, Encoding

SCALARS = [chr(point) for point in range(0x110000) if not 0xD800 <= point < 0xE000]
# No table reaches past the third plane, so the others are tried as one item.
CHARACTERS = [*SCALARS[: 0x30000 - 0x800], "".join(SCALARS[0x30000 - 0x800 :])]
UNICODE_FORMS = ("utf8", "utf16", "utf32", "ucs2", "utf7")
STATEFUL = ("iso2022", "hz", "shifted")
HEADER = b"\x1b$)C"


@dataclass
class Difference:
    encoding: str
    text: str | None  # What the references read, or were asked to write.
    code: bytes | None  # What they were asked to read, or wrote.
    ours: str | bytes | None
    is_writing: bool
    reads_back: bool = True  # Whether a reference reads what it wrote as the same text.


EXCEPTIONS: list[tuple[str, Callable[[Difference], bool]]] = [
    ("a look-alike, which does not read back, is reported as a loss",
     lambda d: d.is_writing and not d.reads_back),
    ("ESC, SO and SI in the text would be read back as commands, so they are reported as a loss",
     lambda d: d.encoding.startswith("iso-2022") and d.text in ("\x1b", "\x0e", "\x0f") and d.ours is None),
    ("a byte that the code page leaves undefined is invalid, not SUB or a private-use character",
     lambda d: d.ours is None and d.encoding in ("ibm875", "x-mac-turkish") and d.text in ("\x1a", "\uf8a0")),
    ("user-defined areas keep their private-use characters",
     lambda d: d.encoding in ("gbk", "big5", "cp949", "johab") and "\ue000" <= (d.text if d.is_writing else d.ours or "") <= "\uf8ff"),
    ("a single shift takes no control after it, and needs no SI",
     lambda d: b"\x1bN" in (d.code or b"") and (d.code == (d.ours or b"") + b"\x0f" if d.is_writing and d.ours else d.text < "\xa0")),
    ("the JIS tilde is U+FF5E, as in glibc and WHATWG, where only Python has the encoding",
     lambda d: d.encoding in ("iso-2022-jp-1", "iso-2022-jp-ext", "iso-2022-jp-2004") and d.text == "\uff5e"),
    ("four letters that glibc reads but does not write are written",
     lambda d: d.encoding == "tcvn5712-1" and d.code is None and d.text in set("\u1e4c\u1e4d\u1e78\u1e79")),
    ("ASCII is written as ASCII, not as a second code for the same character",
     lambda d: d.encoding in ("x-mac-arabic", "x-mac-farsi", "iso_6937-2") and d.is_writing and d.ours == d.text.encode()),
    ("iso-2022-jp has the characters of euc-jp and cp932, so that those convert without loss",
     lambda d: d.encoding == "iso-2022-jp" and (d.text in set("\u301c\u2016\u2212\xa2\xa3\xac") or (d.is_writing and d.code is None))),
]  # fmt: skip


def run(command: list[str], data: bytes) -> bytes:
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL).stdout


@dataclass
class Converter:
    """One implementation of one encoding. Writing leaves out what the encoding lacks."""

    read: references.Decoder
    write_all: Callable[[str], bytes]
    codes: Callable[[], dict[bytes, str]]

    def written(self, separator: str) -> dict[str, bytes]:
        """The code of each character that has one, from a single call."""
        characters = [character for character in CHARACTERS if character != separator]
        cut = self.write_all(separator).removeprefix(HEADER)
        codes = self.write_all(separator.join(characters)).replace(HEADER, b"").split(cut)
        if len(codes) != len(characters):
            # Some look-alike has the separator's code.
            codes = [self.write_all(character) for character in characters[:0x3000]] + codes[0x3000 - len(characters) :]
        return dict(zip(compress(characters, codes), filter(None, codes))) | {separator: cut}


def references_of(encoding: Encoding, web: dict) -> list[Converter]:
    found = []
    if name := encoding.glibc:
        decode, encode = references.glibc_decoder(name), references.glibc_encoder(name)
        found.append(Converter(
            decode,
            lambda text: (encode(text) or b"") if len(text) == 1 else run(["iconv", "-c", "-f", "UTF-8", "-t", name], text.encode()),
            lambda: references.all_codes(decode)))  # fmt: skip
    if codec := encoding.python:
        read = references.python_decoder(codec)
        found.append(Converter(read, lambda text: text.encode(codec, "ignore"), lambda: references.all_codes(read)))
    if table := web.get(encoding.name):
        converter = Converter(table.get, bytes, lambda: table)
        converter.written = lambda _: {text: code for code, text in reversed(table.items()) if len(text) == 1}
        found.append(converter)
    return found


def agreed(values: list):
    """A list of the one value, or an empty one."""
    return values[:1] if all(value == values[0] for value in values) else []


def text_or_none(result) -> str | None:
    return result if isinstance(result, str) and result else None


def compare(encoding: Encoding) -> tuple[int, list[Difference]]:
    others = references_of(encoding, WEB)

    def write(text: str) -> bytes:
        return run([UNICONV, "-c", "-f", "utf-8", "-t", encoding.name], text.encode())

    def read(data: bytes) -> str:
        return run([UNICONV, "--on-invalid=replace", "-f", encoding.name, "-t", "utf-8"], data).decode()

    if encoding.family in UNICODE_FORMS:
        text = "".join(SCALARS[: 0x10000 - 0x800] if encoding.family == "ucs2" else SCALARS)
        outputs = [other.write_all(text) for other in others]
        is_same = all(write(text) == output for output in agreed(outputs)) and all(read(output) == text for output in outputs)
        return 2 * len(text), [] if is_same else [Difference(encoding.name, "all", None, None, True)]

    separators = [text for text in "\n 0\u2800\u2801" if all(write_one(other, text) for other in others)][:2]
    tables = [other.written(separators[0]) for other in others]
    ours = Converter(read, write, dict).written(separators[0])
    differences, count = [], 0
    for text in set(ours).union(*tables):
        for code in agreed([table.get(text) for table in tables]):
            count += 1
            if code != ours.get(text):
                reads_back = code is None or any(other.read(HEADER * (encoding.name == "iso-2022-kr") + code) == text for other in others)
                differences.append(Difference(encoding.name, text[:4], code, ours.get(text), True, reads_back))

    prefix = HEADER * (encoding.name == "iso-2022-kr")
    codes = {code for table in tables for code in table.values() if len(code) < 20}
    if encoding.family not in STATEFUL:
        codes = codes.union(*(other.codes() for other in others))
        leads = {code[0] for code in codes if len(code) > 1 and not any(text_or_none(other.read(code[:1])) for other in others)}
        codes |= {bytes([byte]) for byte in range(256)} | {bytes([lead, trail]) for lead in leads for trail in range(0x21, 256)}
    expected = {code: text for code in codes for text in agreed([text_or_none(other.read(prefix + code)) for other in others])}
    for separator in separators:
        cut = tables[0][separator]
        batch = [code for code, text in expected.items() if cut not in code and separator not in (text or "") and (text or encoding.family not in STATEFUL)]
        texts = read(prefix + cut.join(batch)).split(separator)
        if len(texts) != len(batch):
            # Some code joins with the separator.
            texts = [read(prefix + code) for code in batch] if len(batch) < 5000 else sys.exit(f"{encoding.name} loses separators")
        for code, text in zip(batch, texts):
            text = None if not text or ("\ufffd" in text and expected[code] != text) else text
            if text != expected[code]:
                differences.append(Difference(encoding.name, expected[code], code, text, False))
    return count + len(expected), differences


def write_one(converter: Converter, text: str) -> bool:
    return converter.write_all is bytes or converter.read(converter.write_all(text)) == text


UNICONV = sys.argv[1] if len(sys.argv) > 1 else sys.exit(__doc__)
WEB = whatwg.load(Path(sys.argv[2])) if len(sys.argv) > 2 else {}


def main() -> int:
    decided = {encoding.name: encoding for encoding in ENCODINGS}
    in_glibc = references.glibc_charsets()
    listed = [json.loads(line)["name"] for line in run([UNICONV, "--list", "--json"], b"").splitlines()]
    known = [decided.get(name) or Encoding(name, glibc=name.upper() if name.upper() in in_glibc else None) for name in listed]
    compared = [encoding for encoding in known if encoding.glibc or encoding.python]
    excused, failed, total = dict.fromkeys((reason for reason, _ in EXCEPTIONS), 0), 0, 0
    with ProcessPoolExecutor() as pool:
        for encoding, (count, differences) in zip(compared, pool.map(compare, compared)):
            total += count
            unexplained = []
            for difference in differences:
                if reason := next((reason for reason, applies in EXCEPTIONS if applies(difference)), None):
                    excused[reason] += 1
                else:
                    unexplained.append(difference)
            if unexplained:
                failed += 1
                print(f"FAIL {encoding.name}: {len(unexplained)} differences", *map(ascii, unexplained[:4]), sep="\n    ")
    print(f"{total} mappings compared; {len(known) - len(compared)} encodings have no reference", *(f"{count:7} {reason}" for reason, count in excused.items()), sep="\n")
    print(f"{len(compared) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
