#!/usr/bin/env python3
"""Times the whole uniconv process beside its peers, in alternating runs, and prints ratios of the medians.

Needs iconv, dos2unix and GNU time. TEXTS is a folder of UTF-8 files named as in WORKLOADS, such as
those of github.com/lemire/unicode_lipsum.
"""

import argparse
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

WORKLOADS = [
    "english:utf-16le", "chinese:utf-16le", "russian-dense:utf-16le", "japanese-dense:utf-16le", "emoji-dense:utf-16le",
    "hindi:utf-16be", "english:utf-32le", "french:cp1252", "czech:cp1250", "russian:cp1251", "greek:cp1253", "french:cp500",
    "japanese:cp932", "chinese-dense:gbk", "korean:cp949", "chinese:gb18030",
]  # fmt: skip


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path):
        self.uniconv, self.texts = arguments.uniconv.resolve(), arguments.texts
        self.size, self.runs, self.folder = arguments.megabytes * 2**20, arguments.runs, folder

    def text(self, name: str, encoding: str) -> str:
        return (self.texts / f"{name}.txt").read_text().replace("\ufeff", "").encode(encoding, "ignore").decode(encoding)

    def fill(self, data: bytes, copies: int | None = None) -> None:
        (self.folder / "in").write_bytes(data * (copies or self.size // len(data)))
        self.shell("sync")  # Otherwise writing it back takes a core during the runs.

    def shell(self, command: str) -> float:
        start = time.perf_counter()
        subprocess.run(command, shell=True, cwd=self.folder, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start

    def ratio(self, ours: str, theirs: str, prepare=lambda: None, runs: int | None = None) -> float:
        """How many times as fast the first command is."""
        times: list[list[float]] = [[], []]
        for _ in range(runs or self.runs):
            for command, seen in zip((ours, theirs), times):
                (self.folder / "out").unlink(missing_ok=True)
                prepare()
                seen.append(self.shell(command))
        return statistics.median(times[1]) / statistics.median(times[0])

    def peak(self, command: str) -> float:
        self.shell(command.replace("UNICONV", f"/usr/bin/time -qf%M -o peak {self.uniconv}"))
        return int((self.folder / "peak").read_text()) / 1024

    def throughput(self) -> None:
        print("times iconv's speed, to UTF-8 / from UTF-8: discarded, file to file, pipe to pipe")
        for name, encoding in (workload.split(":") for workload in WORKLOADS):
            text, rows = self.text(name, encoding), []
            for source, target in ((encoding, "utf-8"), ("utf-8", encoding)):
                self.fill(text.encode(source), self.size // len(text.encode()))
                ours, theirs = f"{self.uniconv} --in-enc={source} --out-enc={target} --no-write-bom", f"iconv -f {source} -t {target}"
                rows.append([self.ratio(f"{ours} in", f"{theirs} in")])
                if name in ("english", "russian", "japanese") and encoding != "utf-32le":
                    rows[-1] += [self.ratio(f"{ours} in out", f"{theirs} in -o out"), self.ratio(f"cat in | {ours} | cat", f"cat in | {theirs} | cat")]
            print(f"  {name:15} {encoding:9}", *(f"{there:5.1f} /{back:5.1f}" for there, back in zip(*rows)), sep="   ", flush=True)

    def options(self) -> None:
        print("time without --in-enc, as a multiple of the time with it")
        for name, encoding in (("english", "ascii"), ("russian", "utf-8"), ("chinese", "utf-16le"), ("russian", "cp1251"), ("japanese", "cp932")):
            self.fill(self.text(name, encoding).encode(encoding))
            command = f"{self.uniconv} -q in --out-enc={'utf-8' if encoding == 'utf-16le' else 'utf-16le'}"
            print(f"  {name:15} {encoding:9} {self.ratio(f'{command} --in-enc={encoding}', command, runs=3 * self.runs):.2f}")
        print("times the speed of iconv -c, with every tenth character bad")
        for name, target, bad in (("english", "utf-16le", b"\xff"), ("english", "latin1", "€".encode()), ("russian-dense", "cp1251", "日".encode())):
            text = self.text(name, target)
            self.fill(b"".join(text[at : at + 9].encode() + bad for at in range(0, len(text), 9)))
            print(f"  {name:15} {target:9} {self.ratio(f'{self.uniconv} -q in --in-enc=utf-8 --out-enc={target}', f'iconv -c -f utf-8 -t {target} in'):.1f}")
        self.fill(self.text("english", "utf-8").replace("\n", "\r\n").encode())
        print(f"--newline=lf, times dos2unix's speed: {self.ratio(f'{self.uniconv} --newline=lf in out', 'dos2unix -q -n in out'):.1f}")

    def trees(self) -> None:
        line = self.text("french", "cp1252")[20_000:21_000] + "déjà vu\n"

        def plant(count: int, encoding: str) -> None:
            shutil.rmtree(self.folder / "tree", ignore_errors=True)
            for number in range(count):
                (self.folder / f"tree/{number // 100}").mkdir(parents=True, exist_ok=True)
                (self.folder / f"tree/{number // 100}/{number}.txt").write_bytes(line.encode(encoding))
            self.shell("sync")

        ours = f"{self.uniconv} --in-place -r tree --in-enc=cp1252 --out-enc=utf-8"
        loop = r"find tree -type f -exec iconv -f cp1252 -t utf-8 {} -o {}.new \;"
        print(f"10,000 files in place, times the speed of find -exec iconv: {self.ratio(ours, loop, lambda: plant(10_000, 'cp1252'), runs=1):.1f}")
        times = []
        for count in (10_000, 100_000):
            plant(count, "utf-8")
            times.append(statistics.median(self.shell(f"{self.uniconv} --check -r tree") for _ in range(self.runs)))
        print(f"--check of 100,000 files: {times[1] / times[0]:.1f} times the time of 10,000; peak {self.peak('UNICONV --check -r tree'):.0f} MB")

    def memory(self) -> None:
        peak = self.peak(r"{ yes é | head -c 4999999998; printf '\377'; } | UNICONV --out-enc=utf-16 2>errors")
        print(f"a 5 GB pipe whose last byte is bad: peak {peak:.0f} MB; {(self.folder / 'errors').read_text().splitlines()[0]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("uniconv", type=Path)
    parser.add_argument("texts", type=Path, metavar="TEXTS")
    parser.add_argument("--parts", default="throughput,options,trees,memory")
    parser.add_argument("--megabytes", type=int, default=256)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.parts.split(","):
            getattr(Bench(arguments, Path(folder)), part)()


if __name__ == "__main__":
    main()
