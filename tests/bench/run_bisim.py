#!/usr/bin/env python3
"""Times `bisim` on gene rings, and on Aldebaran files beside mCRL2's ltscompare."""
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import HYPECHECK, Run, find_peer, measure, print_row

HERE = Path(__file__).parent


def generate(path: Path, script: str, *arguments: object) -> Path:
    with path.open("w") as file:
        subprocess.run([sys.executable, HERE / script, *map(str, arguments)], stdout=file, check=True)
    return path


def bisim(expected: int, *arguments: object) -> Run:
    run = measure([HYPECHECK, "bisim", *map(str, arguments)])
    if run.status != expected:
        sys.exit(f"bisim {arguments}: exit {run.status}, expected {expected}\n{run.output}")
    return run


def rings(folder: Path) -> None:
    print_row("Ring", "Against", "Options", "Wall s", "MB")
    cases = [(1000, v, ["--equiv", e]) for v in ("shuffled", "unrolled", "faulty") for e in ("system", "flow")]
    for genes, variant, options in cases + [(20, "shuffled", ["--equiv", "flow", "--explicit"])]:
        files = [generate(folder / f"{name}.hype", "ring.py", genes, name) for name in ("plain", variant)]
        run = bisim(1 if variant == "faulty" else 0, *files, *options)
        print_row(genes, variant, " ".join(options), f"{run.wall:.2f}", f"{run.megabytes:.0f}")


def transition_systems(folder: Path) -> None:
    peer = find_peer("ltscompare")
    print_row("Family", "CPU s", "MB", "ltscompare CPU s", "MB", "CPU ratio", "Memory ratio")
    for family, size in (("ring", 18), ("random", 1000000), ("chain", 1000000)):
        files = [generate(folder / f"{seed}.aut", "lts.py", family, size, seed) for seed in (1, 2)]
        ours = bisim(0, *files)
        row = [f"{family} {size}", f"{ours.cpu:.2f}", f"{ours.megabytes:.0f}"]
        if peer:
            theirs = measure([peer, "-ebisim", *files])
            if "true" not in theirs.output.split():
                sys.exit(f"ltscompare disagrees on {family}:\n{theirs.output}")
            row += [f"{theirs.cpu:.2f}", f"{theirs.megabytes:.0f}"]
            row += [f"{ours.cpu / theirs.cpu:.2f}", f"{ours.megabytes / theirs.megabytes:.2f}"]
        print_row(*row)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        rings(Path(scratch))
        print()
        transition_systems(Path(scratch))
