"""The lists of labelled files, and the clones that hold those files. README.md describes the lists."""

import csv
import io
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

TUNING = "tuning"
HELD_ASIDE = "held-aside"
ALL = "all"
PARTS = [TUNING, HELD_ASIDE, ALL]
GITHUB = "https://github.com"
LARGEST_FILE = 4 * 2**20


@dataclass(frozen=True)
class Repository:
    name: str
    part: str
    head: str
    folder: Path

    def clone(self) -> None:
        command = ["git", "clone", "--quiet", "--bare", f"{GITHUB}/{self.name}", str(self.folder)]
        # For a repository that is gone, GitHub asks for a password.
        if subprocess.run(command, env=os.environ | {"GIT_TERMINAL_PROMPT": "0"}).returncode:
            sys.exit(f"Cannot clone {self.name}.")

    def blobs(self, ids: list[str]) -> list[bytes | None]:
        """The content of each blob, or None where the clone lacks it."""
        output = io.BytesIO(self.git("cat-file", "--batch", stdin="".join(f"{blob}\n" for blob in ids)))
        contents: list[bytes | None] = []
        for _ in ids:
            header = output.readline().split()
            contents.append(None if header[-1] == b"missing" else output.read(int(header[-1]) + 1)[:-1])
        return contents

    def tree(self, commit: str, largest: int = LARGEST_FILE) -> dict[str, bytes]:
        """The regular files of a commit, less those that are too large or that the clone lacks."""
        ids = {}
        for entry in self.git("ls-tree", "-rz", commit).split(b"\0")[:-1]:
            header, path = entry.split(b"\t", 1)
            mode, _, blob = header.decode().split()
            if mode.startswith("100"):
                ids[os.fsdecode(path)] = blob
        contents = zip(ids, self.blobs(list(ids.values())))
        return {path: data for path, data in contents if data is not None and len(data) <= largest}

    def git(self, *arguments: str, stdin: str = "") -> bytes:
        done = subprocess.run(["git", "-C", self.folder, *arguments], input=stdin.encode(), capture_output=True)
        if done.returncode:
            sys.exit(f"git {' '.join(arguments)} failed in {self.folder}: {done.stderr.decode(errors='replace')}")
        return done.stdout


@dataclass(frozen=True)
class TextFile:
    source: str
    part: str
    data: bytes
    codec: str


@dataclass(frozen=True)
class BinaryFile:
    source: str
    part: str
    data: bytes


@dataclass(frozen=True)
class Migration:
    repository: Repository
    commit: str
    codecs: dict[str, str]

    def files(self) -> list[TextFile]:
        contents = labelled_blobs(self.repository, [f"{self.commit}:{path}" for path in self.codecs])
        name, part = self.repository.name, self.repository.part
        return [
            TextFile(f"{name}/{path}", part, data, codec) for (path, codec), data in zip(self.codecs.items(), contents)
        ]


def rows_of(name: str) -> list[dict[str, str]]:
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))


def labelled_blobs(repository: Repository, ids: list[str]) -> list[bytes]:
    contents = []
    for blob, data in zip(ids, repository.blobs(ids)):
        if data is None:
            sys.exit(f"{repository.folder} lacks {blob}. It must be a clone of {repository.name} with all its history.")
        contents.append(data)
    return contents


def load_repositories(clones: Path, part: str) -> list[Repository]:
    return [
        Repository(row["repo"], row["part"], row["head"], clones / row["repo"].replace("/", "+") / "repo")
        for row in rows_of("repositories.tsv") if part in (ALL, row["part"])
    ]


def require_clones(repositories: list[Repository], may_clone: bool) -> None:
    missing = [repository for repository in repositories if not repository.folder.exists()]
    if missing and not may_clone:
        sys.exit(f"There is no clone of {len(missing)} repositories, such as {missing[0].folder}. Add --clone.")
    for repository in missing:
        print(f"Cloning {repository.name}", file=sys.stderr)
        repository.clone()


def rows_by_repository(name: str, repositories: list[Repository]) -> dict[Repository, list[dict[str, str]]]:
    by_name = {repository.name: repository for repository in repositories}
    groups: dict[Repository, list[dict[str, str]]] = {}
    for row in rows_of(name):
        if row["repo"] in by_name:
            groups.setdefault(by_name[row["repo"]], []).append(row)
    return groups


def load_field(repositories: list[Repository]) -> tuple[list[TextFile], list[BinaryFile]]:
    texts, binaries = [], []
    for repository, rows in rows_by_repository("field.tsv", repositories).items():
        for row, data in zip(rows, labelled_blobs(repository, [row["blob"] for row in rows])):
            source = f"{repository.name}/{row['path']}"
            if row["kind"] == "binary":
                binaries.append(BinaryFile(source, repository.part, data))
            else:
                texts.append(TextFile(source, repository.part, data, row["codec"]))
    return texts, binaries


def load_migrations(repositories: list[Repository]) -> list[Migration]:
    return [
        Migration(repository, rows[0]["commit"], {row["path"]: row["codec"] for row in rows})
        for repository, rows in rows_by_repository("migrations.tsv", repositories).items()
    ]
