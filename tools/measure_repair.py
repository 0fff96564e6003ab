#!/usr/bin/env python3
"""Measures --repair on clean UTF-8 files. Usage: measure_repair.py UNICONV FILE...

Each distinct line that is not ASCII is given as it is, and garbled once and twice through each code page.
"""

import subprocess
import sys
from pathlib import Path

PAGES = {"windows-1252": "cp1252", "iso-8859-1": "latin1", "windows-1250": "cp1250", "windows-1251": "cp1251",
         "macintosh": "mac_roman", "cp437": "cp437", "cp850": "cp850"}  # fmt: skip


def garble(line: str, codec: str) -> str:
    """As Windows and browsers misread: a byte that the page lacks becomes a C1 control."""
    table = {byte: bytes([byte]).decode(codec, "ignore") or chr(byte) for byte in range(0x80, 0x100)}
    return line.encode().decode("latin1").translate(table)


def repair(uniconv: str, lines: list[str]) -> list[str]:
    command = [uniconv, "-q", "--repair", "--in-enc=utf-8", "--out-enc=utf-8"]
    return subprocess.check_output(command, input="\n".join(lines).encode()).decode().split("\n")


def main(uniconv: str, *files: str) -> None:
    text = "\n".join(Path(file).read_bytes().decode() for file in files).replace("\ufeff", "")
    lines = sorted({line for line in text.split("\n") if not line.isascii()})
    changed = {line: result for line, result in zip(lines, repair(uniconv, lines), strict=True) if result != line}
    print(f"{len(changed)} of {len(lines)} lines changed:")
    for line, result in changed.items():
        first = next(at for at, (old, new) in enumerate(zip(line, result)) if old != new)
        print(f"    {line[max(0, first - 20):first + 20]!r} -> {result[max(0, first - 20):first + 20]!r}")
    lines = [line for line in lines if line not in changed]
    for name, codec in PAGES.items():
        once = [garble(line, codec) for line in lines]
        twice = [garble(line, codec) for line in once]
        shares = [100 * sum(map(str.__eq__, repair(uniconv, garbled), lines)) / len(lines) for garbled in (once, twice)]
        print(f"{name:13} restored {shares[0]:.2f}% garbled once, {shares[1]:.2f}% twice")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
