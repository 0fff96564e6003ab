#!/usr/bin/env python3
"""Scores a build on the labelled files of public repositories, and prints Markdown tables.

A figure that misses its target is bold. The status is 1 if one in the last column of figures does.
"""

import argparse
import shutil
import sys
from pathlib import Path

from scoring import calibration, migrations, reencoded, repair, trees
from scoring.build import Build
from scoring.repositories import ALL, HELD_ASIDE, PARTS, TUNING, load_repositories, require_clones

SCORES = {
    "reencoded": reencoded.score,
    "migrations": migrations.score_in_place,
    "migrate": migrations.score_migrate,
    "trees": trees.score,
    "repair": repair.score,
    "calibration": calibration.score,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bin", metavar="BIN", type=Path, help="the folder that holds uniconv")
    parser.add_argument("repos", metavar="REPOS", type=Path, help="the folder with a clone at each OWNER+NAME/repo")
    parser.add_argument("--clone", action="store_true", help="clone the missing repositories from GitHub")
    parser.add_argument("--only", nargs="+", choices=SCORES, metavar="NAME", help=f"some of: {', '.join(SCORES)}")
    parser.add_argument("--part", choices=PARTS, help="score one part, in place of the three side by side")
    parser.add_argument("--misses", action="store_true", help="list the tuning part's misses, or with "
                        "--part held-aside that part's")
    return parser.parse_args()


def choose_scores(build: Build, chosen: list[str] | None) -> list[str]:
    if build.has_option("--migrate"):
        return chosen or list(SCORES)
    if chosen and "migrate" in chosen:
        sys.exit("This build has no --migrate.")
    return chosen or [name for name in SCORES if name != "migrate"]


def main() -> int:
    arguments = parse_arguments()
    uniconv = shutil.which("uniconv", path=arguments.bin.resolve())
    if uniconv is None:
        sys.exit(f"{arguments.bin} does not hold uniconv.")
    build = Build(Path(uniconv))
    names = choose_scores(build, arguments.only)
    repositories = load_repositories(arguments.repos, arguments.part or ALL)
    require_clones(repositories, arguments.clone)

    missed_targets = []
    for name in names:
        report = SCORES[name](build, repositories, [arguments.part] if arguments.part else PARTS)
        # The held-aside figures mean something only as long as nobody tunes on that part's misses.
        misses = report.misses.get(HELD_ASIDE if arguments.part == HELD_ASIDE else TUNING)
        if arguments.misses and misses:
            print(*misses, sep="\n", end="\n\n")
        print(report.table, end="\n\n", flush=True)
        missed_targets += report.missed_targets
    for target in missed_targets:
        print(f"Missed: {target}", file=sys.stderr)
    return 1 if missed_targets else 0


if __name__ == "__main__":
    sys.exit(main())
