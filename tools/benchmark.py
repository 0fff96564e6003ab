#!/usr/bin/env python3
"""Times the whole uniconv process against other tools, in alternating runs, and prints ratios of the medians.

Needs iconv, dos2unix, uchardet, ripgrep, git and GNU time. The texts and trees come from public repositories.
"""

import argparse
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from scoring.build import write_tree
from scoring.repositories import ALL, Repository, load_migrations, load_repositories, require_clones

TEXTS = "lemire/unicode_lipsum"
TEXTS_COMMIT = "a1d5c2c29eb2a2c9bd3d829132054f528146ac03"
WORKLOADS = """english:utf-16le chinese:utf-16le russian-dense:utf-16le japanese-dense:utf-16le emoji-dense:utf-16le
    hindi:utf-16be english:utf-32le french:cp1252 czech:cp1250 russian:cp1251 greek:cp1253 french:cp500
    japanese:cp932 chinese-dense:gbk korean:cp949 chinese:gb18030
    japanese:iso-2022-jp japanese:ibm939 french:utf-7""".split()
WITH_FILES_AND_PIPES = ["english:utf-16le", "russian:cp1251", "japanese:cp932"]
UNNAMED = ["english:ascii", "russian:utf-8", "chinese:utf-16le", "russian:cp1251", "japanese:cp932"]
DETECTED = ["french:cp1252", "japanese:cp932"]
LOSSY = ["french:ascii//TRANSLIT", "russian:ascii//TRANSLIT", "russian:latin1//IGNORE"]
PARTS = ["throughput", "options", "loss", "repair", "detection", "real_trees", "trees", "migration", "memory"]
SEARCH = "rg -uu -c zzzqqq tree"


def iconv(data: bytes, source: str, target: str) -> bytes:
    command = ["iconv", "-c", "-f", source, "-t", target]
    return subprocess.run(command, input=data, stdout=subprocess.PIPE).stdout


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path):
        self.uniconv: Path = arguments.uniconv.resolve()
        self.clones: Path = arguments.repos.resolve()
        self.may_clone: bool = arguments.clone
        self.size: int = arguments.megabytes * 2**20
        self.runs: int = arguments.runs
        self.folder = folder

    def text(self, name: str, encoding: str = "utf-8") -> bytes:
        """The text in UTF-8, without the characters that the encoding lacks."""
        texts = Repository(TEXTS, ALL, TEXTS_COMMIT, self.clones / TEXTS.replace("/", "+") / "repo")
        require_clones([texts], self.may_clone)
        language, _, dense = name.partition("-")
        path = f"lipsum/{language.title()}-Lipsum" if dense else f"wikipedia_mars/{language}"
        text = texts.git("show", f"{TEXTS_COMMIT}:{path}.utf8.txt").replace("\ufeff".encode(), b"")
        return iconv(iconv(text, "utf-8", encoding), encoding, "utf-8")

    def fill(self, data: bytes, copies: int | None = None) -> None:
        (self.folder / "in").write_bytes(data * (copies or self.size // len(data)))
        self.seconds("sync")  # Otherwise the page cache's write-back takes a core during the runs.

    def seconds(self, command: str) -> float:
        """Avoids a shell where possible, since starting one takes longer than the fastest commands."""
        command = command.replace("UNICONV", str(self.uniconv))
        words = ["sh", "-c", command] if "|" in command else shlex.split(command)
        start = time.perf_counter()
        subprocess.run(words, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        return time.perf_counter() - start

    def ratio(self, ours: str, theirs: str, prepare: Callable[[], None] | None = None, runs: int = 0) -> float:
        """How many times as fast the first command is."""
        times: list[list[float]] = [[], []]
        for _ in range(runs or self.runs):
            for command, seen in zip((ours, theirs), times):
                (self.folder / "out").unlink(missing_ok=True)
                if prepare:
                    prepare()
                seen.append(self.seconds(command))
        return statistics.median(times[1]) / statistics.median(times[0])

    def peak(self, command: str) -> float:
        self.seconds(command.replace("UNICONV", "/usr/bin/time -qf%M -o peak UNICONV"))
        return int((self.folder / "peak").read_text()) / 1024

    def plant(self, count: int, content: Callable[[int], bytes]) -> None:
        shutil.rmtree(self.folder / "tree", ignore_errors=True)
        for number in range(count):
            (self.folder / f"tree/{number // 100}").mkdir(parents=True, exist_ok=True)
            (self.folder / f"tree/{number // 100}/{number}.txt").write_bytes(content(number))
        self.seconds("sync")

    def one_way(self, source: str, target: str, with_files_and_pipes: bool) -> list[float]:
        ours = f"UNICONV --in-enc={source} --out-enc={target} --no-write-bom"
        theirs = f"iconv -f {source} -t {target}"
        ratios = [self.ratio(f"{ours} in", f"{theirs} in")]
        if with_files_and_pipes:
            ratios.append(self.ratio(f"{ours} in out", f"{theirs} in -o out"))
            ratios.append(self.ratio(f"cat in | {ours} | cat", f"cat in | {theirs} | cat"))
        return ratios

    def throughput(self) -> None:
        print("times iconv's speed, to UTF-8 / from UTF-8: discarded, file to file, pipe to pipe")
        for workload in WORKLOADS:
            name, encoding = workload.split(":")
            text = self.text(name, encoding)
            rows = []
            for source, target in ((encoding, "utf-8"), ("utf-8", encoding)):
                self.fill(iconv(text, "utf-8", source), self.size // len(text))
                rows.append(self.one_way(source, target, workload in WITH_FILES_AND_PIPES))
            print(f"  {workload:25}", *(f"{there:5.1f} /{back:5.1f}" for there, back in zip(*rows)), flush=True)

    def options(self) -> None:
        print("time without --in-enc, as a multiple of the time with it")
        for workload in UNNAMED:
            name, encoding = workload.split(":")
            self.fill(iconv(self.text(name), "utf-8", encoding))
            command = f"UNICONV in --out-enc={'utf-8' if encoding == 'utf-16le' else 'utf-16le'}"
            print(f"  {workload:25} {self.ratio(f'{command} --in-enc={encoding}', command, runs=3 * self.runs):.2f}")
        self.fill(self.text("english").replace(b"\n", b"\r\n"))
        ratio = self.ratio("UNICONV --newline=lf in out", "dos2unix -q -n in out")
        print(f"--newline=lf, times dos2unix's speed: {ratio:.1f}")

    def loss(self) -> None:
        print("times iconv's speed, on text that is full of loss")
        for workload in LOSSY:
            name, target = workload.split(":")
            self.fill(self.text(name))
            arguments = f"-f utf-8 -t {target} in"
            print(f"  {workload:25} {self.ratio(f'UNICONV {arguments}', f'iconv -c {arguments}'):.1f}")
        self.fill(iconv(self.text("french"), "utf-8", "cp1252"))
        arguments = "-c -f utf-8 -t utf-8 in"
        print(f"  {'french:invalid':25} {self.ratio(f'UNICONV {arguments}', f'iconv {arguments}'):.1f}")

    def repair(self) -> None:
        print("--repair, times the speed of iconv's plain conversion: clean, garbled")
        for name in ("french", "japanese", "russian"):
            self.fill(self.text(name))
            clean = self.ratio("UNICONV --repair in", "iconv -f utf-8 -t utf-8 in")
            self.fill(self.text(name).decode("latin1").encode())
            garbled = self.ratio("UNICONV --repair in", "iconv -f utf-8 -t latin1 in")
            print(f"  {name:25} {clean:.2f} {garbled:.2f}")

    def detection(self) -> None:
        self.fill("Déjà la brume se lève sur le quai, et le bac est prêt à partir.\n".encode("cp1252"), copies=1)
        ratio = self.ratio("UNICONV -f cp1252 -t utf-8 in", "iconv -f cp1252 -t utf-8 in", runs=200)
        print(f"converting one line, times iconv's speed: {ratio:.2f}")
        ratio = self.ratio("UNICONV --detect in", "uchardet in", runs=200)
        print(f"--detect of one line, times uchardet's speed: {ratio:.2f}")

        print("judging a large file, times the speed of iconv's conversion")
        for workload in DETECTED:
            name, encoding = workload.split(":")
            self.fill(iconv(self.text(name), "utf-8", encoding))
            ratio = self.ratio("UNICONV --detect in", f"iconv -f {encoding} -t utf-8 in")
            print(f"  --detect {workload:25} {ratio:.1f}")
        self.fill(iconv(self.text("chinese-dense"), "utf-8", "gbk"))
        ratio = self.ratio("UNICONV --in-enc=auto in", "iconv -f gbk -t utf-8 in")
        print(f"  --in-enc=auto chinese-dense:gbk    {ratio:.1f}")

        english = iconv(self.text("english"), "utf-8", "ascii")
        kinds = [iconv(self.text("russian"), "utf-8", "cp1251"), self.text("french"), *[english] * 22]

        def content(number: int) -> bytes:
            text = kinds[number % len(kinds)]
            start = text.index(b"\n", number * 7 % 100_000) + 1
            return text[start:text.index(b"\n", start + 9000) + 1]

        self.plant(20_000, content)
        for mode in ("--check", "--detect"):
            ratio = self.ratio(f"UNICONV {mode} -r tree", SEARCH, runs=3 * self.runs)
            print(f"{mode} -r of 20,000 files, one in 24 legacy, times ripgrep's speed: {ratio:.2f}")

    def real_trees(self) -> None:
        """The trees that the scores migrate, side by side, as they were before their maintainers converted them."""
        migrations = load_migrations(load_repositories(self.clones, ALL))
        require_clones([migration.repository for migration in migrations], self.may_clone)
        tree = self.folder / "tree"
        shutil.rmtree(tree, ignore_errors=True)
        sizes: list[int] = []
        for migration in migrations:
            files = migration.repository.tree(migration.commit)
            write_tree(tree / migration.repository.name, files)
            sizes += map(len, files.values())
        print(f"{len(migrations)} real trees, {len(sizes):,} files, {sum(sizes) / 1e6:.0f} MB, times ripgrep's speed")

        def measure(label: str, options: str) -> None:
            self.seconds("sync")
            print(f"  {label:25} {self.ratio(f'UNICONV {options} tree', SEARCH, runs=3 * self.runs):.2f}", flush=True)

        measure("--check -r", "--check -r")
        measure("--migrate --plan", "--migrate --plan")
        self.seconds("UNICONV --in-place -r tree --out-enc=utf-8 --in-enc=auto --fallback-enc=cp1252")
        measure("--check -r, converted", "--check -r")

    def trees(self) -> None:
        line = self.text("french", "cp1252").decode()[20_000:21_000] + "déjà vu\n"
        ours = "UNICONV --in-place -r tree --in-enc=cp1252 --out-enc=utf-8"
        loop = "find tree -name *.txt -exec iconv -f cp1252 -t utf-8 {} -o {}.new ;"
        ratio = self.ratio(ours, loop, lambda: self.plant(10_000, lambda _: line.encode("cp1252")), runs=1)
        print(f"10,000 files in place, times the speed of find -exec iconv: {ratio:.1f}")
        times = []
        for count in (10_000, 100_000):
            self.plant(count, lambda _: line.encode())
            times.append(statistics.median(self.seconds("UNICONV --check -r tree") for _ in range(self.runs)))
        peak = self.peak("UNICONV --check -r tree")
        print(f"--check of 100,000 files: {times[1] / times[0]:.1f} times the time of 10,000; peak {peak:.0f} MB")

    def migration(self) -> None:
        line = "Déjà la brume se lève sur le quai, et le bac est prêt à partir.\n".encode("cp1252")
        for count, copies in ((10_000, 16), (100_000, 16), (10, 2**14), (10, 2**20)):
            self.plant(count, lambda _: line * copies)
            start = time.perf_counter()
            peak = self.peak("UNICONV --migrate tree")
            seconds = time.perf_counter() - start
            size = len(line) * copies // 1024
            print(f"--migrate of {count:,} legacy files of {size:,} KiB: {seconds:.1f} s; peak {peak:.0f} MB")

    def memory(self) -> None:
        peak = self.peak(r"{ yes é | head -c 4999999998; printf '\377'; } | UNICONV --out-enc=utf-16 2>errors")
        message = (self.folder / "errors").read_text().splitlines()[0]
        print(f"a 5 GB pipe whose last byte is bad: peak {peak:.0f} MB; {message}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("uniconv", type=Path)
    parser.add_argument("repos", type=Path, metavar="REPOS", help="the folder with a clone at each OWNER+NAME/repo")
    parser.add_argument("--clone", action="store_true", help="clone the missing repositories from GitHub")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--megabytes", type=int, default=256)
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for part in arguments.parts:
            getattr(Bench(arguments, Path(folder)), part)()


if __name__ == "__main__":
    main()
