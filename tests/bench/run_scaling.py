#!/usr/bin/env python3
"""Times `check` on inputs of two sizes in each of our own languages: ten times the text should cost ten times."""
import sys
import tempfile
from pathlib import Path
from typing import Callable

from measure import HYPECHECK, measure, print_row
from ring import ring


def reactions(count: int) -> str:
    lines = [f"var X{i} = 10; R{i} = [X{i} >= 1 -> X{i} := X{i} - 1, X{(i + 1) % count} := X{(i + 1) % count} + 1]{{X{i}}}.R{i};" for i in range(count)]
    return "\n".join(lines) + "\nsystem " + " || ".join(f"R{i}" for i in range(count)) + ";\n"


def genes(count: int) -> str:
    return "".join(f"var x{i} = 0; x{i}' = -x{i} + 2 * below(x{(i + 1) % count}, 1);\n" for i in range(count))


def parameters(count: int) -> str:
    return "".join(f"param p{i} = p{i + 1} + 1;\n" for i in range(count)) + f"param p{count} = 0; system 0;\n"


INPUTS: list[tuple[str, str, Callable[[int], str]]] = [
    ("HYPE genes", "hype", ring),
    ("HYPE parameters", "hype", parameters),
    ("sCCP reactions", "sccp", reactions),
    ("piecewise-linear genes", "pwl", genes),
]

if __name__ == "__main__":
    print_row("Input", "CPU s for 3,000", "for 30,000", "Ratio")
    with tempfile.TemporaryDirectory() as scratch:
        for name, ending, make in INPUTS:
            seconds = []
            for size in (3000, 30000):
                path = Path(scratch) / f"input.{ending}"
                path.write_text(make(size))
                run = measure([HYPECHECK, "check", path])
                if run.status != 0:
                    sys.exit(f"{name}: exit {run.status}\n{run.output[:500]}")
                seconds.append(run.cpu)
            print_row(name, f"{seconds[0]:.2f}", f"{seconds[1]:.2f}", f"{seconds[1] / seconds[0]:.1f}")
